/** What Python tells the page. Times are in seconds, and lines count from 1. */

export interface Place {
  file: string;
  line: number;
}

export interface Call extends Place {
  how: "from" | "called at" | "placed at";
  function: string | null;
}

/** `columns` count code points from 0. `calls` start with the note's own line. */
export interface Origin extends Place {
  columns: [number, number] | null;
  calls: Call[];
}

/** A line that played or wrote, with its callers, and the indices of its notes. */
export interface Output {
  places: Place[];
  notes: number[];
}

export interface Bar {
  number: number;
  start: number;
  end: number;
}

export type NoteRow = [
  start: number,
  end: number,
  key: number,
  pitch: string,
  bar: number,
  beat: string,
  length: string,
  instrument: string,
  part: number,
  origin: number | null,
];

export interface Layer {
  harmonics: number[];
  halfLife: number | null;
  floor: number;
  touch: number;
}

export interface Tone {
  layers: Layer[];
  attack: number;
  release: number;
  vibrato: number;
}

export interface Drum {
  half_life: number;
  tone: number;
  hertz: number;
  stretch: number;
  noise: number;
  band: [number, number];
}

export type Curve = [time: number, factor: number][];

export interface Channel {
  gain: Curve;
  bend: Curve;
}

/** A stroke lasts until the pedal lets it go. `force` is 1 at the usual velocity. */
export type Stroke = [
  start: number,
  stop: number,
  voice: number,
  hertz: number,
  loudness: number,
  force: number,
  channel: number,
];

/** There is a stroke for each note, in the same order. */
export interface Sound {
  voices: (Tone | Drum)[];
  channels: Channel[];
  strokes: Stroke[];
}

export interface Message {
  severity: string;
  place: Place | null;
  heading: string;
  text: string;
  excerpt: [before: string, marked: string, after: string] | null;
  notes: string[];
  help: string | null;
}

export type Line = [style: string, text: string][];

export interface Text {
  name: string;
  lines: Line[];
}

export interface Music {
  kind: "music";
  title: string;
  composer: string | null;
  parts: string[];
  bars: Bar[];
  notes: NoteRow[];
  origins: Origin[];
  outputs: Output[];
  sound: Sound;
  messages: Message[];
  printed: string;
}

export type Update =
  | Music
  | { kind: "page"; number: number; svg: string }
  | { kind: "respellings"; pitches: [note: number, pitch: string][] }
  | { kind: "sources"; texts: Text[] }
  | { kind: "python"; text: Text; places: Place[][] }
  | { kind: "complete"; pages: number }
  | { kind: "working" }
  | { kind: "slow" }
  | { kind: "mistakes"; messages: Message[]; printed: string; texts: Text[] };
