import { expect, it, vi } from 'vitest';
import { scratchFolder } from '../../test/support/scratch';
import { revealInFileManager } from './file-manager';

it('says what to do where there is no file manager', async () => {
  const home = scratchFolder({ 'a.wav': '' });
  vi.stubEnv('ROMSMITH_FILE_MANAGER', home.path('missing'));
  await expect(revealInFileManager(home.path('a.wav'))).rejects.toThrow('Choose Copy Path');
});
