/** This says where the running program's parts are. */
export interface Installation {
  readonly version: string;
  /** It changes whenever the encoder might. */
  readonly coreHash: string;
  /** This folder holds package.json, out/ and resources/. */
  readonly root: string;
  /** These are the modules of the worker threads. */
  readonly encoderPath: string;
  readonly tasksPath: string;
  readonly piecesPath?: string;
}
