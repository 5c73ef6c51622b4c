//! What to write for the functions of other tools.

/// The spelling here of a function that PARI, Sage, Magma or numpy call `name`.
pub(super) fn for_function(name: &str) -> Option<&'static str> {
    let lower = name.to_lowercase().replace('_', "");
    let plain =
        ["mat", "qf"].iter().find_map(|prefix| lower.strip_prefix(prefix)).unwrap_or(&lower);
    Some(match plain {
        "dual" | "duallattice" => "write `K^d`",
        "hnf" | "hermite" | "hermiteform" | "hermitenormalform" => {
            "write `basis(L)`; a printed lattice is in Hermite normal form too"
        }
        "rref" | "echelon" | "echelonform" => {
            "write `space(B)`, which prints in reduced echelon form"
        }
        "rank" | "dimension" => "write `dim(K)`, or `dim(space(B))` for rows B",
        "smith" | "snf" | "smithform" | "smithnormalform" | "elementarydivisors" => {
            "write `torsion(integers[S], L)`, or `invariants(K, L)` at finite index, for the Smith \
             invariants of L; `smith_basis(K, L)` gives the basis"
        }
        "kernel" | "ker" | "kerint" | "nullspace" | "rightkernel" | "leftkernel" => {
            "write `space(B)^⊥` for the vectors orthogonal to the rows B, or `map[X -> Y](B) × X` \
             for the x with x·B = 0; `saturate(…)` keeps the integer ones"
        }
        "determinant" | "volume" | "discriminant" => {
            "write `det(B)` for square rows B, or `det2(L)` for the squared covolume of a lattice"
        }
        "transpose" => {
            "write `transposed` after a matrix, as in `rows[S] from \"file\" transposed`, or \
             `rows[T] { (column(B, j)) for j in 1..n }`"
        }
        "inv" | "modinv" | "invmod" | "inversemod" => {
            "write `inverse(a, m)` for a number; `apply(map[X -> Y](B), y)` gives y·B⁻¹"
        }
        "len" | "length" | "size" | "nrows" | "ncols" => {
            "write `count(B)`, `count(list)` or `count(S)`"
        }
        "pow" | "power" | "powermod" | "powmod" => "write `a^e`, or `a^e mod m`",
        "ceil" | "ceiling" | "round" => {
            "write `-floor(-x)` to round up, or `floor(x + 1/2)` to the nearest"
        }
        "mul" | "multiply" => "write `apply(map[X -> Y](B), A)` for the product A·B",
        "solveleft" | "solveright" | "solvemod" | "solution" | "inverseimage" => {
            "write `coordinates[C](B, x)` for the integer c with c·B = x"
        }
        "saturation" => "write `saturate(L)`",
        "minim" | "svp" | "shortestvector" | "minimum" => {
            "write `shortest(L)`, `kissing(L)` or `vectors(L, n)`"
        }
        "cvp" | "closestvector" => "write `closest(L, x)`",
        "auto" | "aut" | "automorphismgroup" => "write `automorphisms(L)` for the group's order",
        "genus" => "write `is_same_genus(L, M)`",
        "sign" | "inertia" => "write `signature(L)`",
        "minimumdistance" | "mindistance" | "minimumweight" => {
            "write `distance(C, q * integers[X])`"
        }
        "weightdistribution" | "weightenumerator" | "spectrum" => {
            "write `weights(C, q * integers[X])`"
        }
        "isom" => "write `is_isometric(L, M)`",
        "prod" | "factorial" => "write `product(a, b, c)`, or `product(i for i in 1..n)`",
        "log" | "log2" | "logint" => {
            "write `count(invariants(C, p * integers[X]))` for the dimension of a code C modulo p"
        }
        "sqrt" | "norm" => "all numbers are rational, so lengths are squared: `norm2(x)`",
        "kron" | "kronecker" | "kroneckerproduct" | "tensor" | "tensorproduct" => {
            "write `{ [entry(A, i, j) * entry(B, k, l) for j in 1..n for l in 1..n] for i in 1..m for k in 1..m }`; \
             for A ⊗ I with a large I, `sparse { (n * (i - 1) + k) (n * (j - 1) + k) (entry(A, i, j)) for … }`"
        }
        "mod" => "write `a mod b`",
        "map" => "write `map[X -> Y](B)`",
        "identity" | "id" | "eye" | "identitymatrix" => {
            "write `integers[S]`, or the map `identity[X -> Y]`"
        }
        "diagonal" | "diag" | "diagonalmatrix" => "write `lattice[S] diagonal { 2 3 5 }`",
        _ => return None,
    })
}
