//! The commands and their options, as clap parses them.
//!
//! The doc comments on the types and fields here are the text of `--help`, so notes for the
//! programmer are plain comments.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::handwork::Directives;
use crate::output::{Part, View};
use crate::support::budget::Limits;
use crate::syntax::{Brackets, Charset, Dialect, Logic, Negation};

const EXAMPLES: &str = "\
Examples:
  germane                                  start with examples and lessons
  germane '(a -> a -> b) -> a -> b'        step through a proof (quote the formula)
  germane prove 'a -> b -> a'              say why there is no proof
  germane prove CCpqCCqrCpr --as fitch     read Polish notation, print natural deduction
  germane prove 'a -> a' --output i.svg    make a slide
  germane batch sheet.txt --format tsv     decide a whole sheet
  germane logics 'a -> (a -> b) -> b'      say where it holds
  germane exercises > sheet.txt            make up homework
  germane check proof.txt                  check a Fitch proof or a countermodel
  germane grade sheet.txt handed-in.zip    check a class's answers
  germane bvass cover net.bvass            solve a system of your own

Notation: -> implies, & and, | or, ~ not, * fusion, ! of course, t, f, <->, A, B |- C and A, B |= C
Exit codes: 0 provable or checked, 1 unprovable or rejected, 2 bad input, 3 unknown";

/// A prover for relevance logic, where A -> B holds only if A is really used to get B
#[derive(Parser)]
#[command(name = "germane", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A sequent, a proof, a countermodel, a sheet or a .bvass system, to open on screen
    #[arg(value_name = "SEQUENT | FILE", allow_hyphen_values = true, value_parser = not_a_flag)]
    pub input: Option<String>,
    /// After a sheet: a student's file, or a class's zip or folder, to look through
    #[arg(value_name = "ANSWERS")]
    pub answers: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

// The options that every command takes.
#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// Seconds for each problem, after which the answer is unknown
    #[arg(long, global = true, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// Memory for the whole process, after which the answer is unknown
    #[arg(long, global = true, value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
    /// FDE, B, DW, DJ, DK, TW, EW, T, E, RW, LR, R, RM, or a sum such as B+suffixing [default: R]
    #[arg(long, global = true, value_name = "LOGIC", value_parser = parse_logic)]
    logic: Option<Logic>,
    /// Whether ~~a -> a holds, as it does in R [default: classical]
    #[arg(long, global = true, value_enum)]
    negation: Option<NegationName>,
    /// How many brackets to show; auto is full if the input has one that an arrow does not need
    #[arg(long, global = true, value_enum, default_value_t = BracketsName::Auto)]
    brackets: BracketsName,
    /// Read t and f as plain atoms
    #[arg(long, global = true)]
    no_constants: bool,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    ascii: bool,
    /// terminal, dark, light, projector, mono, or a theme file
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub theme: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum NegationName {
    Classical,
    Intuitionistic,
}

#[derive(Clone, Copy, ValueEnum)]
enum BracketsName {
    Auto,
    Minimal,
    Full,
}

impl Common {
    /// Returns what each problem may spend, when `jobs` of them share the memory.
    pub fn limits(&self, jobs: usize) -> Limits {
        Limits::of_process(self.timeout, self.memory, jobs)
    }

    /// Returns the options that were given as flags, and so outweigh those in a file.
    pub fn flags(&self) -> Directives {
        let negation = self.negation.map(|name| match name {
            NegationName::Classical => Negation::Classical,
            NegationName::Intuitionistic => Negation::Intuitionistic,
        });
        Directives { logic: self.logic, negation, hints: None }
    }

    /// Returns the logic and notation that sequents are read in, unless a file says otherwise.
    pub fn dialect(&self) -> Dialect {
        let brackets = match self.brackets {
            BracketsName::Auto => None,
            BracketsName::Minimal => Some(Brackets::Minimal),
            BracketsName::Full => Some(Brackets::Full),
        };
        self.flags().applied_to(Dialect {
            constants: !self.no_constants,
            brackets,
            ..Dialect::default()
        })
    }

    pub fn charset(&self) -> Charset {
        if self.ascii { Charset::Ascii } else { Charset::Unicode }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the verdict, then the proof or the explanation
    Prove(Prove),
    /// Decide every sequent of a sheet, in order
    Batch(Batch),
    /// Say in which logics a sequent holds
    Logics(Logics),
    /// Write a new sheet of tautologies to prove or refute
    Exercises(Exercises),
    /// Check a JSON result, a typed Fitch proof or a typed countermodel
    Check {
        /// The file, or - for standard input
        file: PathBuf,
    },
    /// Check a class's answers against a sheet, from a zip or a folder
    Grade(Grade),
    /// Solve and translate branching vector addition systems
    #[command(subcommand)]
    Bvass(BvassCommand),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
pub struct Prove {
    /// The sequent, in quotes; - for standard input; or a file with a proof, to export as it stands
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    pub sequent: String,
    /// By default what the ending of --output says, or else text
    #[arg(long, value_enum)]
    pub format: Option<ProofFormat>,
    /// The style of proof [default: focused, or what the logic has in its place]
    #[arg(long = "as", value_enum, value_name = "VIEW")]
    pub view: Option<ViewName>,
    /// Only this part of the answer
    #[arg(long, value_enum)]
    pub part: Option<PartName>,
    #[command(flatten)]
    pub destination: OutputOption,
}

#[derive(Args, Default)]
pub struct OutputOption {
    /// LaTeX to paste into a document, or frames into a deck, in place of a whole one
    #[arg(long)]
    pub fragment: bool,
    /// Write to this file, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ViewName {
    /// The focusing calculus
    Focused,
    /// Gentzen's sequent calculus
    Sequent,
    /// Natural deduction, with Anderson and Belnap's dependence indices
    Fitch,
    /// The lambda term and its type
    Lambda,
    /// Numbered lines from axioms, by modus ponens and adjunction
    Hilbert,
    /// A closed tableau, in every logic but LR
    Tableau,
}

impl From<ViewName> for View {
    fn from(name: ViewName) -> Self {
        match name {
            ViewName::Focused => Self::Focused,
            ViewName::Sequent => Self::Sequent,
            ViewName::Fitch => Self::Fitch,
            ViewName::Lambda => Self::Lambda,
            ViewName::Hilbert => Self::Hilbert,
            ViewName::Tableau => Self::Tableau,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PartName {
    /// The sentence, the core and the repairs
    Reason,
    /// The proof that fails only by leaving something unused
    NearMiss,
    /// The matrix
    Countermodel,
    /// The worlds
    Frame,
    /// The oracle's certificate, as a counting argument
    Certificate,
    /// The drawing of the machine
    Machine,
    /// The counters over time
    Counters,
}

impl From<PartName> for Part {
    fn from(name: PartName) -> Self {
        match name {
            PartName::Reason => Self::Reason,
            PartName::NearMiss => Self::NearMiss,
            PartName::Countermodel => Self::Countermodel,
            PartName::Frame => Self::Frame,
            PartName::Certificate => Self::Certificate,
            PartName::Machine => Self::Machine,
            PartName::Counters => Self::Counters,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ProofFormat {
    Text,
    Json,
    Latex,
    /// Slides
    Beamer,
    Svg,
    Html,
}

#[derive(Args)]
pub struct Batch {
    /// The sheet, or - for standard input
    pub file: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    pub format: RowFormat,
    /// How many sequents to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    /// Add the reason, and the size of a countermodel; in LaTeX, print the answer key
    #[arg(long)]
    pub explain: bool,
    /// Add the seconds that each row took
    #[arg(long)]
    pub times: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RowFormat {
    Text,
    Tsv,
    Json,
    /// A handout, with no verdicts
    Latex,
}

#[derive(Args)]
pub struct Logics {
    /// The sequent, in quotes, or - for standard input
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    pub sequent: String,
    /// By default what the ending of --output says, or else text
    #[arg(long, value_enum)]
    pub format: Option<MapFormat>,
    #[command(flatten)]
    pub destination: OutputOption,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MapFormat {
    Text,
    Tsv,
    Json,
    Latex,
    /// Slides
    Beamer,
    Svg,
    Html,
}

#[derive(Args)]
pub struct Exercises {
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub count: u16,
    /// How many connectives each formula has
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=30))]
    pub size: u16,
    /// The same seed gives the same sheet [default: a new one each time]
    #[arg(long, value_name = "TEXT")]
    pub seed: Option<String>,
    /// Out of -> & | ~ *, with spaces or commas between them [default: all but *, as far as the logic has them]
    #[arg(long, value_name = "SIGNS", allow_hyphen_values = true)]
    pub connectives: Option<String>,
}

#[derive(Args)]
pub struct Grade {
    /// The sheet that was set
    pub sheet: PathBuf,
    /// What was handed in: a course system's zip, a folder, or one student's file
    #[arg(value_name = "ZIP | FOLDER")]
    pub folder: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    pub format: TableFormat,
    /// The gradebook: a row for each student, and a column for each exercise
    #[arg(long)]
    pub by_student: bool,
    /// The gradebook with a column of notes, which otherwise go to standard error
    #[arg(long)]
    pub notes: bool,
    /// Write a file for each student there, with each answer marked and explained
    #[arg(long, value_name = "FOLDER")]
    pub feedback: Option<PathBuf>,
    /// Let that replace the feedback of an earlier run
    #[arg(long, requires = "feedback")]
    pub replace: bool,
    /// Where the students' names are: 0 if all is one student's, 1 at the top, 2 one folder down
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TableFormat {
    Text,
    Tsv,
}

#[derive(Subcommand)]
pub enum BvassCommand {
    /// Is there a deduction tree with any vector at its root?
    Cover(Solve),
    /// Is there one with the zero vector at its root, if counters may be expanded?
    Reach(Solve),
    /// Is there such a tree that uses every rule?
    Comprehensive(Solve),
    /// Write the paper's machine for a sequent
    From {
        /// The sequent, in quotes, or - for standard input
        #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
        sequent: String,
        #[arg(long, value_enum, default_value = "expansive")]
        stage: MachineStage,
        #[arg(long, value_enum, default_value = "bvass")]
        format: SystemFormat,
    },
    /// Write a formula that is provable iff the system is coverable
    Encode {
        file: PathBuf,
        /// Skip the two preparing steps: provable iff comprehensively reachable
        #[arg(long)]
        as_is: bool,
        /// Prove the formula, and print the deduction tree read back from the proof
        #[arg(long)]
        read_back: bool,
    },
    /// Write the system with only unit vectors
    Ordinary {
        file: PathBuf,
        #[arg(long, value_enum, default_value = "bvass")]
        format: SystemFormat,
    },
    /// Write a BVAS, with no states and six more counters
    ToBvas { file: PathBuf },
    /// Write the BVASS for a BVAS
    FromBvas {
        file: PathBuf,
        #[arg(long, value_enum, default_value = "bvass")]
        format: SystemFormat,
    },
}

#[derive(Args)]
pub struct Solve {
    /// The system, or - for standard input
    pub file: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    pub format: AnswerFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum AnswerFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MachineStage {
    /// B_F: expansively reachable iff provable
    Expansive,
    /// B_F with loops at its leaf
    Padded,
    /// With the set s in each state: coverable iff provable
    Covering,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SystemFormat {
    Bvass,
    Dot,
}

fn parse_logic(text: &str) -> Result<Logic, String> {
    Logic::named(text).ok_or_else(Logic::choices)
}

/// Reads a timeout. One that is too long for a `Duration`, such as `inf`, means no limit.
fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Refuses an argument that looks like a long option. A sequent may start with a minus for
/// negation, but `--word` is a mistyped option, not `~~word`.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    if let Some(rest) = text.strip_prefix("--") {
        let name = rest.split('=').next().unwrap_or(rest);
        if name.len() > 1 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-') {
            return Err("there is no such option here");
        }
    }
    Ok(text.into())
}
