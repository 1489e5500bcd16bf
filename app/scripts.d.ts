// Types for the scripts' JSDoc. They stand here because the scripts' own text travels to the browser.

// Panel

/** What a view's `describe()` returns in Python. */
type Described = any

/** Panel's proxy of a `View`'s parameters. */
interface Model {
  content: {version: number, described: Described}
  on(event: "content" | "frame" | "remove", listener: () => void): void
  on(event: "msg:custom", listener: (message: any) => void): void
  send_msg(message: {action: string, values: string}): void
  get_child(name: "panes" | "plots" | "views"): HTMLElement[]
}

interface BokehView {
  invalidate_layout(): void
  model: {document: {
    on_event(
      name: "connection_lost",
      listener: (document: unknown, event: {connection: WeakRef<{close(): void}>}) => void,
    ): void
  }}
}

/** What Panel calls a script's `render` with. */
interface RenderArguments<Parameters = {}> {
  model: Model & Parameters
  el: HTMLElement
  view: BokehView
}

type Send = (action: string, values?: Record<string, unknown>) => void

// Elements

type Child = Node | string | number | false | null | undefined | Child[]

type Elements = HTMLElementTagNameMap & Pick<SVGElementTagNameMap, "svg" | "path">
type Tag = keyof Elements | `${keyof Elements}.${string}`
type ElementOf<T extends Tag> = Elements[(T extends `${infer Name}.${string}` ? Name : T) & keyof Elements]

/** The attributes in use. A closed list, so that a misspelt one is found. */
type AttributeName =
  | `aria-${string}` | `data-${string}` | "checked" | "class" | "d" | "dir" | "disabled" | "download" | "hidden" | "href"
  | "id" | "inputmode" | "max" | "maxlength" | "min" | "multiple" | "open" | "placeholder" | "popover" | "popovertarget"
  | "preserveAspectRatio" | "readonly" | "role" | "rows" | "scope" | "spellcheck" | "step" | "style" | "tabindex" | "title" | "type"
  | "value" | "viewBox"

type Attributes<Target = HTMLElement> =
  & {[Name in AttributeName]?: string | number | boolean | null}
  & {[Name in keyof HTMLElementEventMap as `on${Name}`]?:
      ((event: HTMLElementEventMap[Name] & {target: Target}) => unknown) | null}

/** An element from `h`, whose `live` properties `patch` copies by name. */
type LiveElement = (HTMLElement | SVGElement) & {live: Record<string, unknown>, [property: string]: unknown}

// Labels

/** A `Label` of dircomm_core/pictures/geometry/labels.py. */
interface Label {
  kind: string
  owner: number[]
  text: string
  size: number[]
  bounds: number[]
  spots: number[][]
  opens: number
}

interface Extent {centre: number[], size: number[]}

/** In ems. `place` takes a picture's [x, y] into the view, and `scale` is per unit of its y axis. */
interface Viewport {place(point: number[]): number[], scale: number, size: number[]}

// The matrix

/** A number for the rows, and one for the columns. */
type PerAxis = number[]
/** Top, bottom, left and right, in rows and columns. */
type MatrixWindow = number[]

/** Left, top, width and height, in pixels. */
type Box = [number, number, number, number]

interface Block {
  index: number
  window: MatrixWindow
  number?: number
  label?: Label
  quiet?: boolean
}

/** A community of a coarser level, around several blocks. */
interface Nest {
  level: number
  position: number
  name: string
  window: MatrixWindow
  blocks: number
}

interface MatrixFrame {
  /** The rows and columns in one pixel of the picture. */
  dot: number[]
  nests?: Nest[]
  nestLabels?: Label[]
  window: MatrixWindow
  blocks: Block[]
  picture?: HTMLImageElement | null
  /** Of a path's step: the block at the step before, and `step_marks`. */
  older?: MatrixWindow | null
  marks?: {runs: number[][], landmarks: [number, string][]}[] | null
  rowNames?: string[] | null
  columnNames?: string[] | null
}

interface MarkedNode {
  name: string
  /** Its rows, and its columns. */
  places: number[][]
}

// The path

/** A `path_curve`. */
interface PathCurve {
  penalty: "l0" | "elastic-net"
  sizes: number[]
  scores: number[]
  dips: number[]
}

// Globals that TypeScript does not know

declare var Bokeh: {documents: {all_models: Set<{tags: unknown[], execute(...given: unknown[]): void}>}[]}

interface Uint8ArrayConstructor {
  fromBase64?(text: string): Uint8Array<ArrayBuffer>
}
