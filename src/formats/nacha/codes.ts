// NACHA's lists of codes.

// deno-fmt-ignore
export const CREDITS = ["21", "22", "23", "24", "31", "32", "33", "34", "41", "42", "43", "44", "51", "52", "53", "54"] as const;
export const DEBITS = ["26", "27", "28", "29", "36", "37", "38", "39", "46", "47", "48", "49", "55", "56"] as const;
export const ADVICE_CREDITS = ["81", "83", "85", "87"] as const;
export const ADVICE_DEBITS = ["82", "84", "86", "88"] as const;

/** Transaction codes by what they do, whatever the kind of account. */
export const LIVE = ["22", "27", "32", "37", "42", "47", "52", "55"] as const;
export const PRENOTES = ["23", "28", "33", "38", "43", "48", "53"] as const;
export const ZERO_DOLLAR = ["24", "29", "34", "39", "44", "49", "54"] as const;
export const RETURNS_AND_CHANGES = ["21", "26", "31", "36", "41", "46", "51", "56"] as const;

// deno-fmt-ignore
export const DOMESTIC_SEC_CODES = [
  "ACK", "ADV", "ARC", "ATX", "BOC", "CCD", "CIE", "COR", "CTX", "DNE", "ENR", "MTE", "POP", "POS", "PPD", "RCK", "SHR",
  "TEL", "TRC", "TRX", "WEB", "XCK",
] as const;

export const CARD_TRANSACTIONS = ["01", "02", "03", "11", "12", "13", "21", "99"] as const;

// deno-fmt-ignore
export const IAT_TRANSACTIONS = [
  "ANN", "ARC", "BOC", "BUS", "DEP", "IAT", "LOA", "MIS", "MOR", "MTE", "PEN", "POP", "POS", "RCK", "REM", "RLS", "SAL",
  "SHR", "TAX", "TEL", "WEB",
] as const;

/** These are regular expressions. */
export const RETURN_CODE = "R(0[1-9]|[123][0-9]|4[0-7]|5[0-3]|8[0-5]|90)";
export const DISHONOR_CODE = "R(6[12789]|70)";
export const CONTEST_CODE = "R7[1-7]";
export const CHANGE_CODE = "C(0[1-9]|1[34])";
export const REFUSAL_CODE = "C6[1-9]";
export const STATE =
  "A[AEKLPRSZ]|C[AOT]|D[CE]|F[LM]|G[AU]|HI|I[ADLN]|K[SY]|LA|M[ADEHINOPST]|N[CDEHJMVY]|O[HKR]|P[ARW]|RI|S[CD]|T[NX]|UT|V[AIT]|W[AIVY]";
