export interface Span {
  start: number;
  end: number;
}

/** The code between a script's tags. */
export interface Script extends Span {
  lang?: string;
}

export interface Scripts {
  /** The plain `<script>` in Vue, and `<script module>` in Svelte. */
  once?: Script;
  /** The one that runs for each instance of the component. */
  instance?: Script;
}
