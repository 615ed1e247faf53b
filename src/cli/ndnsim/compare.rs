//! Several schemes on one scenario, side by side.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use rayon::prelude::*;

use super::Args;
use super::run::{Run, run};
use crate::base::error::{Context, Result, ensure};
use crate::base::files;
use crate::cli::output;
use crate::launch::Program;
use crate::schemes::Spec;

/// The lines of a failed run's standard error that are shown.
const SHOWN: usize = 15;

/// Each scheme's folder under `out`.
pub fn folders(out: &Path, schemes: &[Spec]) -> Result<Vec<PathBuf>> {
    let plain = |c: char| if c.is_alphanumeric() || "-.=".contains(c) { c } else { '_' };
    let folders: Vec<PathBuf> = schemes
        .iter()
        .map(|scheme| out.join(scheme.text.to_lowercase().chars().map(plain).collect::<String>()))
        .collect();
    for (at, folder) in folders.iter().enumerate() {
        ensure!(
            !folders[..at].contains(folder),
            "`{}` is named twice, or differs only in punctuation",
            schemes[at].text
        );
    }
    Ok(folders)
}

/// Runs the schemes on all cores, and returns their results as one.
pub fn compare(args: &Args, program: &Program, schemes: &[Spec], out: &Path) -> Result<Run> {
    let folders = folders(out, schemes)?;
    output::note(format_args!(
        "running {} schemes; each one's output and files go to {}",
        schemes.len(),
        out.display()
    ));
    let runs =
        schemes.par_iter().zip(&folders).with_max_len(1).map(|(scheme, folder)| apart(args, program, scheme, folder));
    let (mut report, mut failed) = (None::<crate::Report>, Vec::new());
    for ((scheme, folder), run) in schemes.iter().zip(&folders).zip(runs.collect::<Vec<_>>()) {
        let run = run.unwrap_or_else(|cause| Run { report: None, ended: Err(cause) });
        for warning in run.report.iter().flat_map(|own| &own.results).flat_map(|result| &result.warnings) {
            output::note(format_args!("warning: {}: {warning}", scheme.text));
        }
        match (&mut report, run.report) {
            (Some(all), Some(own)) => all.results.extend(own.results),
            (all, own) => *all = all.take().or(own),
        }
        if let Err(cause) = run.ended {
            let log = folder.join("stderr.txt");
            output::note(format_args!("the end of {}:\n{}", log.display(), tail(&log)));
            output::note(format_args!("error: {}: {cause}", scheme.text));
            failed.push(scheme.text.as_str());
        }
    }
    if let Some(all) = &mut report {
        let texts: Vec<&str> = schemes.iter().map(|scheme| scheme.text.as_str()).collect();
        all.settings["scheme"] = texts.join(",").into();
        args.policy.iter().for_each(|policy| all.settings["policy"] = policy.as_str().into());
    }
    let ended = || {
        ensure!(failed.is_empty(), "{} of {} runs failed: {}", failed.len(), schemes.len(), failed.join(", "));
        Ok(())
    };
    Ok(Run { report, ended: ended() })
}

/// Runs in the current folder, with all that is written going to `folder`.
fn apart(args: &Args, program: &Program, scheme: &Spec, folder: &Path) -> Result<Run> {
    files::create_folder(folder)?;
    let folder = folder.canonicalize().context(folder.display())?;
    let log =
        |name: &str| File::create(folder.join(name)).context(format_args!("cannot write in {}", folder.display()));
    let (out, err) = (log("stdout.txt")?, log("stderr.txt")?);
    run(args, program, Some(scheme), |command| {
        command.env("NDNCACHE_OUTPUT", &folder).stdin(Stdio::null()).stdout(out).stderr(err);
    })
}

fn tail(log: &Path) -> String {
    let bytes = std::fs::read(log).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(SHOWN)..].join("\n")
}
