import BoardPane from './BoardPane.vue';
import BuildPane from './BuildPane.vue';
import ChipsPane from './ChipsPane.vue';
import OutlinePane from './OutlinePane.vue';
import MixPane from './scenes/MixPane.vue';
import StreamsPane from './StreamsPane.vue';

/** These are the views beside the script, in the order of their tabs. */
export const PANES = {
  Board: BoardPane,
  Mix: MixPane,
  Streams: StreamsPane,
  Chips: ChipsPane,
  Outline: OutlinePane,
  Build: BuildPane,
};

export type PaneName = keyof typeof PANES;
