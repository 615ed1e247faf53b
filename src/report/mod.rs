//! Figures, tables and a page, from stored results.

mod chart;
mod figures;
mod labels;
mod load;
pub mod network;
mod page;
mod references;
mod style;
mod tables;

use std::collections::BTreeSet;
use std::path::PathBuf;

use self::figures::Artist;
use self::page::{Item, Section};
use crate::base::error::{Context, Result, ensure};
use crate::base::files;
use crate::base::sheet::Table;
use crate::study::claims;
use crate::study::results::Results;

/// Writes `report.html`, `tables.md`, `claims.json` and `figures/`. Returns the page, and the claims.
pub fn write(results: &Results) -> Result<(PathBuf, Table)> {
    let (folder, plan) = (&results.folder.path, &results.folder.plan);
    ensure!(
        results.samples.iter().any(|sample| !sample.runs.is_empty()),
        "{} holds no finished run yet",
        folder.display()
    );
    let (mut sections, mut verdicts) = (Vec::new(), Table::default());
    if !plan.claims.is_empty() && results.missing == 0 {
        let (table, json) = claims::judge(results)?;
        files::write(&folder.join("claims.json"), serde_json::to_string_pretty(&json).context("claims")? + "\n")?;
        verdicts = table.clone();
        sections.push(Section {
            title: "Claims".to_owned(),
            note: claims::RULE.to_owned(),
            items: vec![Item::Table("claims".to_owned(), table)],
        });
    }
    sections.extend(Artist::new(results).sections()?);

    let (figures, mut names) = (folder.join("figures"), BTreeSet::new());
    files::create_folder(&figures)?;
    for item in sections.iter().flat_map(|section| &section.items) {
        let (name, ending, text) = match item {
            Item::Figure(name, svg) => (name, "svg", svg.clone()),
            Item::Table(name, table) => (name, "csv", table.csv()?),
        };
        // Names come from the user's file, and must not lead out of the folder.
        let safe = |c: char| if c.is_ascii_alphanumeric() || "-_.".contains(c) { c } else { '_' };
        let mut name: String = name.trim_start_matches('.').chars().take(150).map(safe).collect();
        while !names.insert((name.clone(), ending)) {
            name.push('_');
        }
        files::write(&figures.join(format!("{name}.{ending}")), text)?;
    }
    let mut notes: Vec<String> = plan.shrunk.iter().map(|change| format!("Shrunk for speed: {change}.")).collect();
    notes.extend((results.missing > 0).then(|| format!("Incomplete: {} runs have yet to be made.", results.missing)));
    notes.extend(
        results
            .warnings()
            .into_iter()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .take(20)
            .map(|warning| format!("Warning: {warning}.")),
    );
    let (page, title) =
        (folder.join("report.html"), if plan.title.is_empty() { "ndncache results" } else { &plan.title });
    files::write(&folder.join("tables.md"), page::markdown(&sections))?;
    files::write(&page, page::html(title, &notes, &sections))?;
    Ok((page, verdicts))
}
