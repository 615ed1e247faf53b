//! The papers' experiments, which are the ordinary files in `examples/experiments`.

use std::path::PathBuf;

use super::experiment::Experiment;
use crate::base::error::{Result, bail};
use crate::base::files;
use crate::topology::Topology;

/// `reproduce all` runs so many of these.
pub const ALL: usize = 6;
pub const PAPERS: [(&str, &str); 9] = [
    ("prirm", include_str!("../../examples/experiments/prirm.toml")),
    ("prob-pd", include_str!("../../examples/experiments/prob-pd.toml")),
    ("cgtin", include_str!("../../examples/experiments/cgtin.toml")),
    ("hcc", include_str!("../../examples/experiments/hcc.toml")),
    ("ncbic", include_str!("../../examples/experiments/ncbic.toml")),
    ("survey", include_str!("../../examples/experiments/survey.toml")),
    ("scales", include_str!("../../examples/experiments/scales.toml")),
    ("icarus", include_str!("../../examples/experiments/icarus.toml")),
    ("changing", include_str!("../../examples/experiments/changing.toml")),
];

/// A real network that takes the place of a generated one.
pub struct Real {
    /// The value of `network` in the grids that it is for.
    kind: &'static str,
    path: PathBuf,
}

impl Real {
    pub fn read(path: &std::path::Path) -> Result<Self> {
        let topology = Topology::load(&path.display().to_string(), 0)?;
        let has = |start: &str| topology.nodes().any(|node| topology.name(node).starts_with(start));
        let kind = match () {
            () if has("bb-") && has("gw-") && has("leaf-") => "as3967",
            () if files::name(path).to_lowercase().contains("geant") => "geant",
            () => bail!(
                "{} is neither AS-3967 with bb-, gw- and leaf- nodes (3967.r0-conv-annotated.txt) nor a file named for GEANT",
                path.display()
            ),
        };
        Ok(Self { kind, path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()) })
    }

    /// Puts this network in the grids that are for it. Returns whether there were any.
    pub fn apply(&self, experiment: &mut Experiment) -> bool {
        let mut is_used = false;
        experiment.edit(|table| {
            if table.get("network").and_then(toml::Value::as_str) != Some(self.kind) {
                return;
            }
            is_used = true;
            let generated = table.insert("topology".to_owned(), self.path.display().to_string().into());
            let clusters = generated.as_ref().and_then(|spec| spec.as_str()?.strip_prefix("clusters:"));
            let note = clusters.map_or("", |_| ", with generated edge clusters");
            table.extend(clusters.map(|sizes| ("edge_clusters".to_owned(), sizes.into())));
            table.insert("note".to_owned(), format!("Network: {}{note}", files::name(&self.path)).into());
        });
        is_used
    }
}
