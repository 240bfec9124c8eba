type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;

/** Fails to compile unless its two types are equal. */
export declare function same<A, B>(...proof: Equal<A, B> extends true ? [] : [never]): void;

export type ItemOf<Items> = Items extends AsyncIterable<infer Item> ? Item : never;
