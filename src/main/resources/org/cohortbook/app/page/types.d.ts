// What the program sends to the page, as the records of org.cohortbook.app have it. Only the type check reads this.

type Child = Node | string | false | null | undefined | Child[];
type Properties = Record<string, string | number | boolean | ((event: never) => unknown)>;
type Query = Record<string, string | number>;

interface Download { label: string; name: string; id: string }
interface Entries { scenario: string; area: string; name: string; fields: Record<string, string> }
interface Order { task: string; text?: string; scenarios?: boolean; entries?: Entries }
interface Problem { source: string; sheet: string; cell: string; message: string }
interface Status<Result> { state: string; step: string; result: Result; problems: Problem[]; warnings: string[] }

interface Check { scenario: string; area: string; kind: string; message: string }
interface Ran {
  id: string; title: string; scenarios: string[]; usualScenario: string; takesScenarios: boolean;
  areas: string[]; allAreas: string[]; workbookForEachArea: boolean;
  checks: Check[]; warnings: string[]; downloads: Download[];
}
interface Chosen { scenario: string; area: string }
interface Year { year: number; persons: number }
interface Pyramid { year: number; ages: string[]; male: number[]; female: number[] }
interface Period { from: number; to: number; births: number; deaths: number; migration: number }
interface Homes { year: number; people: number; households: number; homes: number }
interface Fertility { method: string; group: string; year: number; tfr: number }
interface Tile { name: "population" | "median_age" | "percent_age_65_plus" | "households"; base: number; last: number; change: number }
interface View {
  answer: string; caveats: string[]; baseYear: number; lastYear: number; years: Year[];
  intervals: { year: number; lower: number; upper: number }[];
  pyramids: Pyramid[]; periods: Period[]; households: Homes[]; fertility: Fertility[]; tiles: Tile[];
  causes: { headings: string[]; rows: Record<string, number[]> };
}
interface Tried { view: View | null; problems: Record<string, string>; warnings: string[] }
type Measure = "growth" | "ageing" | "homes";
interface Area extends Record<Measure | "moreHomes", number | null> {
  name: string; parent: string; base: number; last: number; rings: [number, number][][];
}

interface SheetEntry { column: number; text: string; isHeading: boolean; cell: string }
interface Rows { sheets: string[]; sheet: string; rows: SheetEntry[][]; total: number }
interface Read { cell: string; meaning: string; shown: string; note: string }
interface Why extends Read { rule: { title: string; statement: string; source: string } | null; formula: string; remark: string; reads: Read[] }

interface Change { kind: string; cell: string; what: string; change: string }
interface Effect { figure: string; isPersons: boolean; expected: number; actual: number; shares: Record<string, number | null>; interaction: number }
interface Revision { year: number; before: number; after: number; steps: { cause: string; persons: number }[]; areas: Record<string, Revision> }
interface Compared {
  same: boolean; compared: number; effects: Effect[]; causes: Change[]; others: Change[]; differences: number;
  revision: Revision | null; notes: string[]; downloads: Download[];
}
interface Item { place: string; what: string; value: string; why: string }
interface Updated { launch: number; revision: Revision | null; notCarried: Item[]; changed: Item[]; warnings: string[]; downloads: Download[] }
interface Audited { checked: number; findings: { kind: string; cell: string; message: string }[]; notes: string[]; downloads: Download[] }

// The part of Apache ECharts that the page calls.
interface Drawn { setOption(options: object): void; resize(): void; dispose(): void }
type RenderItem = (item: { dataIndex: number }, api: { coord(point: number[]): number[] }) => object | null;
declare const echarts: { init(element: HTMLElement, theme: null, options: object): Drawn };
