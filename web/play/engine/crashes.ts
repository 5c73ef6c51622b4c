const ELSEWHERE = "The lk command can go further.";

/** What to tell the user of an exception that came out of the engine. */
export function describeCrash(error: unknown): string {
  const text = String(error);
  // The browser's stack overflows with an exception, and the engine's own runs off the memory.
  if (/call stack|too much recursion|memory access|^RuntimeError.*out of bounds/i.test(text)) {
    return `The engine ran out of stack: the program is nested too deeply. ${ELSEWHERE}`;
  }
  // A panic unwinds, so a failed allocation is all that ends in `unreachable`.
  if (/^RuntimeError.*unreachable|out of memory|capacity overflow|allocat/i.test(text)) {
    return `The engine ran out of memory. ${ELSEWHERE}`;
  }
  if (/attempt to .* with overflow/.test(text)) {
    return `A size in this program does not fit in the browser's 32 bits. ${ELSEWHERE}`;
  }
  return `The engine failed, which is a fault of ours: ${text}`;
}
