//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use num_rational::BigRational;

use super::diagram::Picture;
use super::files;
use crate::session::{self, Files, Limits, Options, Session, Target, Text, Value};

/// Exact computation with linkages of generalized number lattices
#[derive(Parser)]
#[command(
    name = "lk",
    version,
    after_help = "\
Examples:
  lk examples/six_nodes.lk
  lk -e 'set S = 2; print lattice[S] {2 0; 1 3}^d'

Exit status: 0 fine; 1 a claim failed or was refuted, or the duals disagree; 2 bad input or usage."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program; `lk FILE` is short for this
    #[command(after_help = "Example:\n  lk eval -e 'set S = 2; print lattice[S] {2 0; 1 3}^d'")]
    Eval {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        eval: Eval,
        #[command(flatten)]
        common: Common,
    },
    /// Report all static errors, and evaluate nothing
    #[command(after_help = "Example:\n  lk check --strict examples/six_nodes.lk")]
    Check {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        common: Common,
    },
    /// Write the dual program, and check it against the original
    #[command(after_help = "Example:\n  lk dual examples/six_nodes.lk -o dual.lk")]
    Dual {
        #[command(flatten)]
        input: Input,
        /// Spell the operators in ASCII
        #[arg(long)]
        ascii: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Show the edges and the evaluation order of each printed composition, or one line's route
    #[command(after_help = "Example:\n  lk plan examples/six_nodes.lk")]
    Plan {
        #[command(flatten)]
        input: Input,
        /// Only the statement on this line, which may be a `let` or an `assert`
        #[arg(long, value_name = "N")]
        line: Option<usize>,
        #[command(flatten)]
        common: Common,
    },
    /// Draw the diagram of a composition
    #[command(
        after_help = "Example:\n  lk diagram examples/six_nodes.lk --reduce K1,K5 -o reduced.svg"
    )]
    Diagram {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        picture: Picture,
        #[command(flatten)]
        common: Common,
    },
    /// Lay out programs, rewriting files in place
    #[command(after_help = "Example:\n  lk fmt --check examples/*.lk")]
    Fmt {
        #[command(flatten)]
        layout: Layout,
        #[command(flatten)]
        common: Common,
    },
    /// Work interactively
    #[command(after_help = "Example:\n  lk repl        then type  :load examples/six_nodes.lk")]
    Repl {
        #[command(flatten)]
        eval: Eval,
        #[command(flatten)]
        common: Common,
    },
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = "Example, as the command in an editor's settings:\n  lk lsp --strict")]
    Lsp {
        /// Reject brackets that decide a chain's meaning
        #[arg(long)]
        strict: bool,
        /// Admit parts of a diagram that keep no set: the paper's K_∅
        #[arg(long)]
        allow_null: bool,
        /// Changes nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Explain an error code, or a function
    #[command(after_help = "Examples:\n  lk explain lk::overused_set\n  lk explain functions")]
    Explain {
        /// An error code, a function's name, or `functions`; without it, the codes are listed
        #[arg(value_name = "CODE")]
        topic: Option<String>,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Write a completion script for a shell
    #[command(
        after_help = "Example:\n  lk completions bash > ~/.local/share/bash-completion/completions/lk"
    )]
    Completions {
        shell: clap_complete::Shell,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct Input {
    /// A .lk file, or - for standard input
    pub file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct Common {
    /// JSON goes to standard output, errors included
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the value of a static `let`, as in -D n=100 or -D q=2^61-1
    #[arg(short = 'D', long = "define", value_name = "NAME=NUMBER", value_parser = replacement)]
    replacements: Vec<(String, BigRational)>,
    /// Reject brackets that decide a chain's meaning, and fail on an unrefuted claim
    #[arg(long)]
    pub strict: bool,
    /// Admit parts of a diagram that keep no set: the paper's K_∅
    #[arg(long)]
    pub allow_null: bool,
    /// Stop after this long, keeping the results so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// Threads to use; the output does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Limits")]
    pub threads: Option<u16>,
    /// Brackets open at once
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.depth, help_heading = "Limits")]
    max_depth: usize,
    /// Bytes in a program or a data file
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.file_size, help_heading = "Limits")]
    max_file_size: usize,
    /// Words and symbols in a program; a matrix counts as one
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.tokens, help_heading = "Limits")]
    max_tokens: usize,
    /// Columns in a set
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.set_size, help_heading = "Limits")]
    max_set_size: usize,
    /// Entries in a matrix
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.cells, help_heading = "Limits")]
    max_cells: usize,
    /// The exponent of a number such as 1e9
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.exponent, help_heading = "Limits")]
    max_exponent: usize,
}

impl Common {
    pub fn options(&self, eval: Option<&Eval>) -> Options {
        let output = self.output.clone();
        let options = Options {
            files: Files::with(move |path| files::open(path, output.as_deref())),
            limits: self.limits(),
            replacements: self.replacements.clone(),
            threads: self.threads.map_or(0, usize::from),
            strict: self.strict,
            allow_null: self.allow_null,
            ..Options::default()
        };
        let Some(&Eval { order, verify, explain, seed, trials, .. }) = eval else { return options };
        let order = match order {
            Order::Planned => session::Order::Planned,
            Order::Written => session::Order::Written,
        };
        Options { order, verify, explain, seed, trials, ..options }
    }

    pub fn limits(&self) -> Limits {
        Limits {
            depth: self.max_depth,
            file_size: self.max_file_size,
            tokens: self.max_tokens,
            set_size: self.max_set_size,
            cells: self.max_cells,
            exponent: self.max_exponent,
        }
    }
}

fn replacement(text: &str) -> Result<(String, BigRational), String> {
    const HELP: &str = "write a name, `=` and a number, as in n=100";
    let (name, number) = text.split_once('=').ok_or(HELP)?;
    let outcomes = Session::default().run(Text::from(number).interactive()).into_result();
    let outcomes = outcomes.map_err(|error| format!("{error}; {HELP}"))?;
    match outcomes.iter().map(|outcome| outcome.value()).collect::<Vec<_>>()[..] {
        [Some(Value::Number(number))] => Ok((name.trim().to_owned(), number.clone())),
        _ => Err(HELP.into()),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("write a number of seconds, such as 30 or 0.5")
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Order {
    #[default]
    Planned,
    Written,
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Eval {
    /// Whether to plan each expression, or take its operators as written
    #[arg(long, value_enum, default_value_t)]
    pub order: Order,
    /// Check each printed linkage against the value of its dual expression
    #[arg(long)]
    pub verify: bool,
    /// Show the argument for each proved claim
    #[arg(long)]
    pub explain: bool,
    /// Seeds the search for counterexamples
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Instances to try against a claim [default: 500, fewer for large claims]
    #[arg(long, value_name = "N")]
    pub trials: Option<usize>,
    /// Print values for another tool; verdicts go to standard error
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub to: Option<Target>,
    /// Show fractions as decimals of so many significant digits, in text output
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub digits: Option<u16>,
}

#[derive(Args)]
pub(super) struct Layout {
    /// Files to rewrite, or - to filter standard input
    #[arg(value_name = "FILE", required_unless_present = "text", conflicts_with = "text")]
    pub files: Vec<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Change nothing; exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
    /// Spell the operators in ASCII
    #[arg(long, conflicts_with = "unicode")]
    pub ascii: bool,
    /// Spell the operators in Unicode
    #[arg(long)]
    pub unicode: bool,
}

/// Puts the command first: `lk FILE` is `lk eval FILE`, and flags may come before a command. A
/// misspelt command is left for clap to name.
pub(super) fn with_default_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let Some(first) = arguments.get(1).map(|first| first.to_string_lossy()) else {
        return arguments;
    };
    if ["-h", "--help", "-V", "--version"].contains(&&*first) {
        return arguments;
    }
    let is_input =
        first.starts_with('-') || first.contains(['.', '/']) || Path::new(&*first).exists();
    let takes_any_word = |flag: &OsString| {
        ["-e", "--expression", "-o", "--output", "--reduce", "-D"].iter().any(|name| flag == name)
    };
    let is_command = |&i: &usize| {
        Command::has_subcommand(&arguments[i].to_string_lossy())
            && !takes_any_word(&arguments[i - 1])
    };
    match (1..arguments.len()).find(is_command).filter(|&i| i == 1 || first.starts_with('-')) {
        Some(i) => arguments[1..=i].rotate_right(1),
        None if is_input => arguments.insert(1, "eval".into()),
        None => {}
    }
    arguments
}
