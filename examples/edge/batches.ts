// A chunk of the response for each row would be slow, and waiting for a full batch would hold rows back.

const MOST_ROWS = 200;

/** Gathers the rows that are at hand. An error comes after the rows before it. */
export async function* inBatches<Row>(rows: AsyncGenerator<Row, void>): AsyncGenerator<Row[], void> {
  const batch: Row[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let onIdle = () => {};

  /** A timer fires only once the rows have to wait for input. */
  async function fill(): Promise<"more" | "done"> {
    for (let count = 0; count < MOST_ROWS; count++) {
      const { done, value } = await rows.next();
      if (done) return "done";
      if (batch.push(value) === 1) timer = setTimeout(() => onIdle());
    }
    return "more";
  }
  try {
    for (let filling = fill(), state; state !== "done";) {
      const idle = new Promise<"idle">((resolve) => onIdle = () => resolve("idle"));
      // These came while the last batch was out.
      if (batch.length > 0) onIdle();
      state = await Promise.race([filling.catch(() => "done"), idle]);
      clearTimeout(timer);
      if (batch.length > 0) yield batch.splice(0);
      if (state === "more") filling = fill();
      if (state === "done") await filling;
    }
  } finally {
    await rows.return();
  }
}
