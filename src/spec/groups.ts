// The types of what `readGroups` gives, worked out from the text of `order`.

/**
 * One occurrence of a named group of `order`.
 *
 * @typeParam Row The layout's rows.
 */
export interface Group<Row> {
  /** The group's name. */
  readonly group: string;
  /** Absent, so that a test of `type` narrows a child to a row. */
  readonly type?: undefined;
  /** Its rows and the groups inside it, in the order of the file. */
  readonly children: (Row | Group<Row>)[];
}

/**
 * A {@linkcode Group} that has only the children that `order` gives it.
 *
 * @typeParam Row The layout's rows.
 * @typeParam Name The group's name.
 * @typeParam Tree Each group's name, paired with that of each of its children.
 */
export interface NamedGroup<Row, Name extends string, Tree> {
  /** The group's name. */
  readonly group: Name;
  /** Absent, so that a test of `type` narrows a child to a row. */
  readonly type?: undefined;
  /** Its rows and the groups inside it, in the order of the file. */
  readonly children: ChildOf<Row, Name, Tree>[];
}

/**
 * What a group may hold.
 * @internal
 */
export type ChildOf<Row, Name, Tree, Pair = Tree> = Pair extends [Name, infer Type] ? Extract<Row, { type: Type }>
  : Pair extends [Name, infer Inner extends string, "group"] ? NamedGroup<Row, Inner, Tree>
  : never;

/** What ends a name. */
type Mark = " " | "\n" | "\r" | "\t" | "?" | "*" | "+" | "|" | "{" | "}" | ",";

/** Pairs up groups and children. `Open` has the group that each open parenthesis is in; a long text gives up. */
type TreeOf<Text, Word extends string = "", Open extends string[] = [""], Tree = never, Steps extends 0[] = []> =
  Steps["length"] extends 900 ? unknown
    : Text extends `${infer First}${infer Rest}` ? First extends ":" ? Word extends "" ? unknown
        : Rest extends `${string}(${infer Inside}`
          ? TreeOf<Inside, "", [Word, ...Open], Tree | [Open[0], Word, "group"], [...Steps, 0]>
        : unknown
      : First extends "(" ? TreeOf<Rest, "", [Open[0], ...Open], Tree | [Open[0], Word], [...Steps, 0]>
      : First extends ")" ? TreeOf<
          Rest,
          "",
          Open extends [string, ...infer Outer extends string[]] ? Outer : [],
          Tree | [Open[0], Word],
          [
            ...Steps,
            0,
          ]
        >
      : First extends Mark ? TreeOf<Rest, "", Open, Tree | [Open[0], Word], [...Steps, 0]>
      : TreeOf<Rest, `${Word}${First}`, Open, Tree, [...Steps, 0]>
    : Tree;

/**
 * The group of that name, as exactly as the spec's type tells.
 * @internal
 */
export type GroupOf<Row, Name extends string, Spec> = Spec extends { order: infer Order }
  ? string extends Order | Name ? Group<Row>
  : TreeOf<Order> extends infer Tree ? unknown extends Tree ? Group<Row> : NamedGroup<Row, Name, Tree>
  : never
  : Group<Row>;
