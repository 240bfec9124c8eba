// The common CSV cells go straight into bytes. Each function that puts one gives the index after the cell, or
// NOT_COMMON; the table path then writes that cell.

export const NOT_COMMON = -1;
/** The most bytes that a cell takes beyond three for each character of a string, with its delimiter. */
export const CELL_MARGIN = 32;
