//! Which tool a bracketed text is from, as far as its format, its name or its prompt shows.

use crate::formats::request::Request;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    Sage,
    Python,
    Gp,
    Magma,
    Gap,
    Julia,
    Matlab,
    R,
    Unknown,
}

/// Each tool, its formats and extensions, how its texts start, and how it prints a plain matrix.
const TOOLS: [(Tool, &[&str], &[&str], &str); 8] = [
    (Tool::Sage, &["sage"], &["sage:"], "`print(A.rows())` in Sage"),
    (Tool::Python, &["python", "py"], &[">>>"], "`print(A.tolist())` in Python"),
    (Tool::Gp, &["gp", "pari"], &["?", "Mat("], "`print(A)` in gp"),
    (Tool::Magma, &["magma", "mag"], &["> "], "`RowSequence(A)` in Magma"),
    (Tool::Gap, &["gap", "g"], &["gap>"], "`Print(A)` in GAP"),
    (Tool::Julia, &["julia", "jl"], &["julia>"], "`writedlm(\"a.txt\", A)` in Julia"),
    (Tool::Matlab, &["matlab", "m"], &[">> "], "`writematrix(A, \"a.csv\")` in Matlab"),
    (Tool::R, &["r"], &["[1] ", "[,1]"], "`write.csv(A, \"a.csv\", row.names = FALSE)` in R"),
];

impl Tool {
    pub fn of(request: &Request, text: &str) -> Tool {
        let starts = |starts: &[&str]| starts.iter().any(|it| text.trim_start().starts_with(it));
        let named = TOOLS.iter().find(|(_, names, ..)| request.names(names));
        let shown = || TOOLS.iter().find(|(_, _, prompts, _)| starts(prompts));
        let filed = || TOOLS.iter().find(|(_, names, ..)| request.says(names));
        named.or_else(shown).or_else(filed).map_or(Tool::Unknown, |(tool, ..)| *tool)
    }

    /// Whether `[a b]` puts arrays side by side, and a line break one below the other.
    pub fn concatenates(self) -> bool {
        matches!(self, Tool::Matlab | Tool::Julia)
    }

    /// How to get a text that is read.
    pub fn advice(self) -> String {
        let own = TOOLS.iter().filter(|(tool, ..)| self == *tool || self == Tool::Unknown);
        let commands: Vec<_> = own.map(|(.., command)| *command).collect();
        format!(
            "keep one matrix in a file, as [[1, 2], [3, 4]], [[1 2] [3 4]], [1, 2; 3, 4] or a \
             table. To save it so: {}",
            commands.join(", ")
        )
    }
}
