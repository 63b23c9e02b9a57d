import 'monaco-editor/languages/definitions/xml/register';
import { TextContent } from '../../code-editor/text-content';

export const loadXml = (path: string, bytes: Uint8Array): TextContent => new TextContent(path, bytes, 'xml');
