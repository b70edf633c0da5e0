//! The command line. Each command has a file with its `Args` and its `run`.

mod analyze;
mod board;
mod check;
mod import;
mod new;
mod outfile;
mod parser;
mod power;
mod rebuild;
mod simulate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// A shift-reduce parsing game for psycholinguistics labs.
#[derive(Parser)]
#[command(name = "gardenpath", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Start an experiment of your own from a working example
    New(new::Args),
    /// Find every mistake in an experiment or a stimulus table
    Check(check::Args),
    /// Make a stimulus table from a treebank
    Import(import::Args),
    /// Train machine players, score them, and let them play
    Parser(parser::Args),
    /// Turn a results folder into the study's tables, charts and a report
    Analyze(analyze::Args),
    /// Find how many participants an effect needs, by simulating studies
    Power(power::Args),
    /// Send simulated participants through the real session, without a window
    Simulate(simulate::Args),
    /// Write the CSV files of sessions afresh from their journals
    Rebuild(rebuild::Args),
    /// Watch the Balance Board, find out why it is missing, or decode a recording
    Board(board::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn dispatch(command: Command) -> anyhow::Result<()> {
    match command {
        Command::New(args) => new::run(args),
        Command::Check(args) => check::run(args),
        Command::Import(args) => import::run(args),
        Command::Parser(args) => parser::run(args),
        Command::Analyze(args) => analyze::run(args),
        Command::Power(args) => power::run(args),
        Command::Simulate(args) => simulate::run(args),
        Command::Rebuild(args) => rebuild::run(args),
        Command::Board(args) => board::run(args),
        Command::Completions { shell } => {
            clap_complete::generate(
                shell,
                &mut Cli::command(),
                "gardenpath",
                &mut std::io::stdout(),
            );
            Ok(())
        }
    }
}

/// Runs the `gardenpath` program on this process's arguments.
pub fn main() -> ExitCode {
    match dispatch(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
