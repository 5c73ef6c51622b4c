\\ Linkages in PARI/GP. Generators are columns, and coordinates run from the highest column
\\ number down, because PARI's echelon forms work from the last coordinate up.

height(M) = matsize(M)[1];
part(M, rows, columns) = matrix(#rows, #columns, i, j, M[rows[i], columns[j]]);
flipped(M) = vecextract(M, Vecrev([1..height(M)]), [1..#M]);
hermite(M) = if(#M, my(d = denominator(M)); mathnf(M * d) / d, M);
show(tag, M) = forstep(j = #M, 1, -1, print(tag, " ", strjoin(Vecrev(M[, j]), " ")));

lll_of(B) = show("lattice", flipped(B * qflll(B)));

\\ Times its denominator d, the dual of an integer lattice contains d times each unit vector.
dual_of(B) = my(D = flipped(B~^-1), d = denominator(D)); show("lattice", mathnfmodid(D * d, d) / d);

\\ M, whose coordinates are the column numbers `from`, on those that `place` maps to 1..n.
spread(M, from, place, n, negated) =
{
  my(R = matrix(n, #M));
  if(#M, for(i = 1, #from,
    R[mapget(place, from[i]), ] = if(setsearch(negated, from[i]), -M[i, ], M[i, ])));
  R;
}

\\ Pivots the space V on as many of `rows` as it can, the last first, and clears those from the
\\ rest of V and from the lattice L. Returns the pivot generators, the rest of V, and L.
sweep(V, L, rows) =
{
  my(n = height(V), all = [1..n], order = Vecrev(rows), found, pivots, W, R);
  \\ matindexrank picks the earliest independent rows, which it does not do for columns.
  if(#V && #rows, found = matindexrank(vecextract(V, order, [1..#V])));
  if(!found || !#found[1], return([matrix(n, 0), V, L]));
  pivots = Vecrev(vecextract(order, found[1]));
  W = vecextract(V, all, found[2]);
  W = W * vecextract(W, pivots, [1..#W])^-1;
  R = part(V, all, setminus([1..#V], Vec(found[2])));
  [W, cleared(R, W, pivots), cleared(L, W, pivots)];
}
cleared(M, W, pivots) = if(#M, M - W * vecextract(M, pivots, [1..#M]), M);

\\ The generators that are zero after their first k coordinates, without the rest.
surviving(M, k) = part(M, [1..k], [j | j <- [1..#M], M[k + 1..height(M), j] == 0]);

\\ The composition so far.
held = []; space = [;]; lattice = [;]; count = 0;

\\ Composes it with one more node. The first is taken as it is, unless it stays alone.
absorb(columns, V, L) =
{
  if(count++ == 1, [held, space, lattice] = [columns, V, L]; return);
  my(shared = setintersect(Set(held), Set(columns)), kept, place = Map(), n, W);
  kept = Vecrev(setminus(Set(concat(held, columns)), shared));
  foreach(concat(kept, shared), column, mapput(place, column, n++));
  V = concat(spread(space, held, place, n, []), spread(V, columns, place, n, shared));
  L = concat(spread(lattice, held, place, n, []), spread(L, columns, place, n, shared));
  [W, V, L] = sweep(V, L, [#kept + 1..n]);
  [W, V, L] = sweep(V, L, [1..#kept]);
  [held, space, lattice] = [kept, surviving(W, #kept), surviving(hermite(L), #kept)];
}

finish() =
{
  if(count == 1, lattice = hermite(flipped(lattice)));
  show("space", space);
  show("lattice", lattice);
}
