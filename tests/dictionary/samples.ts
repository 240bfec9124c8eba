// One file, and one hierarchical file, as each kind of dictionary describes it.

export const LINES = "0213412505041\n00501      99\n";

const ddi = (file, variables) =>
  `<codeBook xmlns="ddi:codebook:2_5"><fileDscr><fileTxt>${file}</fileTxt></fileDscr>
  <dataDscr>${variables.join("\n")}</dataDscr></codeBook>`;
const variable = (attributes, start, end, inside = "") =>
  `<var ${attributes}><location StartPos="${start}" EndPos="${end}"/>${inside}</var>`;
const TEXT = '<varFormat type="character"/>';

export const SAME_FILE = {
  "SAS with columns": `data a; infile "a.txt" lrecl=13;\ninput zip $ 1-5 rent 6-11 .2 age 12-13;
    label zip = 'Owner''s zip';\nif (age = 98 or age ge 99) then age = .;\nrun;`,
  "SAS with pointers":
    `INPUT\n@001 zip $CHAR5. /* Owner's zip */\n@006 rent 6.2\nage 2.;\nIF age IN (98, 99) THEN age = .A;`,
  "SAS with attributes": `attrib zip length=$5 label="Owner's zip" age length=3;\ninput zip 1-5 rent 6-11 age 12-13;
    rent = rent / 100;\nif age > 98 then age = .;`,
  "SPSS DATA LIST": `DATA LIST FILE="a.txt" /\n zip 1-5 (A) rent 6-11 (2)\n age 12-13.
VARIABLE LABELS zip "Owner's" + " zip" / age 'Age'.\nMISSING VALUES age (99).`,
  "SPSS GET DATA": `GET DATA /TYPE=TXT /FILE="a.txt" /ARRANGEMENT=FIXED /FIXCASE=1\n /VARIABLES= /1 zip 0-4 A5
 rent 5-10 F6.2 age 11-12 F2.0.\nVAR LAB zip 'Owner''s zip'.\nRECODE age (99=SYSMIS).
COMPUTE rent = rent / 100.`,
  "Stata infix": `quietly infix ///\n str zip 1-5 /// a code\n double rent 6-11 byte age 12-13 using \`"a.txt"'
replace rent = rent / 100\nlabel var zip \`"Owner's zip"'\nmvdecode age, mv(98/99)`,
  DDI: ddi("", [
    variable('name="zip"', 1, 5, `<labl>Owner's zip</labl>${TEXT}`),
    variable('name="rent" dcml="2"', 6, 11),
    variable('name="age" dcml="0"', 12, 13, '<catgry missing="Y"><catValu>99</catValu></catgry>'),
  ]),
};

export const HIERARCHIES = {
  SAS: `data a; input kind $ 1-1 @;\nif kind = "H" then do; input kind $ 1-1 rooms 2-3; output; end;
    else if kind = "P" then do; input weight 2-5 .1; output; end;\nrun;`,
  SPSS: `file type mixed\n /file = "a.dat"\n /record = 1-1 (a)\n.\nrecord type "H".\ndata list / kind 1 (a) rooms 2-3.
record type "P".\ndata list / kind 1 (a) weight 2-5 (1).\nend file type.`,
  Stata: `infix str kind 1 byte rooms 2-3 using a.dat\ngen _line = _n\ndrop if kind != \`"H"'\nsave h\nclear
infix str kind 1 double weight 2-5 using a.dat\nkeep if kind == "P"\nreplace weight = weight / 10`,
  DDI: ddi(
    '<fileStrc type="hierarchical"><recGrp recidvar="kind" rectype="H"/><recGrp recidvar="kind" rectype="P"/></fileStrc>',
    [
      variable('name="kind" rectype="H P"', 1, 1, TEXT),
      variable('name="rooms" dcml="0" rectype="H"', 2, 3),
      variable('name="weight" dcml="1" rectype="P"', 2, 5),
    ],
  ),
};

export const DICTIONARY_SEEDS = [
  ...Object.values(SAME_FILE),
  ...Object.values(HIERARCHIES),
  "proc format; invalue n3pf '-99' = . other = (|3.1|); data a; input x n3pf. +1 (q1-q3) (2*1. @9);",
  "DATA LIST /a b 1-4 (A) q1 TO q3 (2X, 3F1) c d (T9, 2(A1, 1X)).\nMISSING VALUES q1 TO q3 (7 THRU HI).",
  'dictionary using a {\n _lines(1)\n _column(1) str5 zip %5s "Zip"\n _skip(1) float rent %5.2f\n}',
  "name,start,end,length,type,decimals\nzip,0,5,5,char,\nrent,5,11,6,num,2",
  `Byte-by-byte Description of file: a[1-3]*.dat\n${"-".repeat(20)}\n Bytes Format Units Label\n${"-".repeat(20)}
  1-  5 A5 --- zip [0/9]! Zip\n  6- 11 2F3.1 mag V ?=-1 Light\n${"-".repeat(20)}\n0213412505041`,
];
