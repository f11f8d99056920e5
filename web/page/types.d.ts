// The types that only the page has. Those that it shares with the engine are in protocol.d.ts.

import type { Answer, Question, StandaloneTable } from "./protocol";

export type Pair = [number, number];

/** A point of a scene, in millimetres from its top left corner. */
export interface Position {
  left: number;
  top: number;
}

type QuestionFields<K> = Omit<Extract<Question, { ask: K }>, "ask">;
type Answers = { [Own in Answer as Own["ask"]]: Own["answer"] };

/** The server or the worker. A question that fails is thrown as a `Failure`. */
export interface Engine {
  ask<K extends Question["ask"]>(
    ask: K,
    question: QuestionFields<K>,
    signal?: AbortSignal,
  ): Promise<Answers[K]>;
}

/** Which figure to download, as the question `picture` names it, and the name for its file. */
export type DownloadSource = Pick<QuestionFields<"picture">, "figure" | "sheet"> & {
  name: string | null;
};

/** What undo goes back to. */
export interface HistoryState {
  /** The touch-up lines, or `null` for those that the block has on the disk. */
  lines: string[] | null;
  /** Only the static page has a table of its own. */
  table?: StandaloneTable;
}
