/** The blanks that a tab stands for, after `column` positions. */
export function tabWidth(column: number, stops: number): number {
  return stops - column % stops;
}

/** For a line in which each index is a position. */
export function expandTabs(line: string, stops: number): string {
  return line.split("\t").reduce((done, piece) => done + " ".repeat(tabWidth(done.length, stops)) + piece);
}
