/** It prints 7, and then works for days in little memory. */
export const ENDLESS = `set S = 1
print 7
let n = 2^1000000 + dim(full[S])
print 3^n mod (n + 2)
`;

export const TWO_DIAGRAMS = `set S, P, Q = 1
let First = lattice[S, P] { 1 2 }
let Second = lattice[P, Q] { 1 3 }
let Third = lattice[Q] { 5 }
print First ↔ Second
print Second ↔ Third
`;
