/** What a host offers so that a Vircon32 program can be built from its source. */
import type { NamedFile } from '../base/archives/zip';

/** A job chooses a tool by its role alone. Only the host knows which program that is. */
export type Vircon32Tool = 'compiler' | 'assembler';

export interface ToolRequest {
  readonly tool: Vircon32Tool;
  /** The tool runs in a new folder that holds only these, which have plain names. */
  readonly files: readonly NamedFile[];
  /** This is the name of the file to start from. */
  readonly main: string;
  readonly isBios: boolean;
}

export interface ToolResult {
  /** This is absent if the tool failed. */
  readonly output?: Uint8Array;
  readonly log: string;
}

/** It throws an InputError that says how to get the tool, if that is not installed. */
export type RunVircon32Tool = (request: ToolRequest) => Promise<ToolResult>;
