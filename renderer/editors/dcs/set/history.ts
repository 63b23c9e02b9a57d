/** The explorer saves each change at once, so it keeps its own list of them for undoing. */
import { TaskQueue } from '../../../../core/base/task-queue';

/** Makes a change, and returns the change that takes it back. */
export type Change = () => Promise<Change>;

export class ChangeHistory {
  private readonly undoStack: Change[] = [];
  private readonly redoStack: Change[] = [];
  private readonly queue = new TaskQueue();

  make(change: Change): Promise<void> {
    return this.queue.run(async () => {
      this.undoStack.push(await change());
      this.redoStack.length = 0;
    });
  }

  private move(from: Change[], to: Change[]): Promise<void> {
    return this.queue.run(async () => {
      const change = from.pop();
      if (change) to.push(await change());
    });
  }

  undo(): Promise<void> {
    return this.move(this.undoStack, this.redoStack);
  }

  redo(): Promise<void> {
    return this.move(this.redoStack, this.undoStack);
  }
}
