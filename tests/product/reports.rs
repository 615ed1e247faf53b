//! Reports, and the papers' experiments.

use super::*;

fn figures(folder: &std::path::Path) -> Vec<(String, String)> {
    let files = folder.join("figures").read_dir().unwrap().flatten();
    files.map(|file| (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap())).collect()
}

#[test]
fn a_report_stands_alone_and_has_both_references() {
    let folder = folder(&[("study.toml", sweeps::STUDY)]);
    ndncache(folder.path(), "sweep study.toml --out a").text();
    ndncache(folder.path(), "report a").text();
    let page = std::fs::read_to_string(folder.path().join("a/report.html")).unwrap();
    assert!(["<script", "src=", "href=", "url("].iter().all(|reference| !page.contains(reference)));
    let figures = figures(&folder.path().join("a"));
    figures.iter().for_each(|(_, svg)| drop(roxmltree::Document::parse(svg).unwrap()));
    let (_, hops) = figures.iter().find(|(name, _)| name == "results-p-0.1-mean_hops.svg").unwrap();
    assert!(
        ["(hops)", "Cache size (objects", "Che", "Optimal static placement", "95% confidence"]
            .iter()
            .all(|text| hops.contains(text))
    );
    assert!(figures.iter().any(|(name, _)| name == "load-lce.svg"));
    assert!(ndncache(folder.path(), "report .").text().contains("report.html"));
    assert!(ndncache(folder.path(), "report a/runs").error().contains("holds no results"));
}

#[test]
fn names_from_files_stay_text() {
    let experiment = "title = '<script>t'\ntopology = 'net'\nduration = 1\nscheme = 'lce'\n[[grid]]\nname = '=1+<b>../../x'\nnote = '<i>&'\n[[grid]]\nrate = 5";
    let folder = folder(&[("study.toml", experiment), ("net", "a,<script>x</script>\na,=cmd|&\n")]);
    ndncache(folder.path(), "sweep study.toml --out a").text();
    ndncache(folder.path(), "report a").text();
    let read = |name: &str| std::fs::read_to_string(folder.path().join("a").join(name)).unwrap();
    assert!(
        ["<script", "<b>", "<i>"].iter().all(|tag| !read("report.html").contains(tag))
            && read("report.html").contains("&lt;script&gt;x")
    );
    let svgs = figures(&folder.path().join("a")).into_iter().filter(|(name, _)| name.ends_with("svg"));
    assert_eq!(svgs.map(|(_, svg)| drop(roxmltree::Document::parse(&svg).unwrap())).count(), 7);
    assert!(
        read("results.csv").contains("\n'=1+")
            && ndncache(folder.path(), "topo net --format csv").text().contains("\n'=cmd")
    );
}

/// A paper's own file, with every run cut to a moment.
fn briefly(paper: &str) -> String {
    let text = std::fs::read_to_string(root().join(format!("examples/experiments/{paper}.toml"))).unwrap();
    let mut experiment: toml::Table = text.parse().unwrap();
    let cut = |table: &mut toml::Table| {
        let brief: toml::Table = "duration = 0.3\nwarmup = 0.1\nseeds = 2".parse().unwrap();
        table.entry("quick").or_insert(toml::Table::new().into()).as_table_mut().unwrap().extend(brief);
        if let Some(interval) = table.get_mut("interval") {
            *interval = 0.1.into();
        }
    };
    cut(&mut experiment);
    let grids = experiment.get_mut("grid").and_then(toml::Value::as_array_mut);
    grids.into_iter().flatten().for_each(|grid| cut(grid.as_table_mut().unwrap()));
    experiment.to_string()
}

#[test]
fn each_paper_has_all_its_figures_and_a_verdict_on_each_claim() {
    let papers: [(&str, Vec<u32>); 5] = [
        ("prirm", (2..=7).collect()),
        ("prob-pd", (2..=13).collect()),
        ("cgtin", vec![4, 5]),
        ("hcc", (3..=6).collect()),
        ("ncbic", vec![1, 3, 4, 5]),
    ];
    for (paper, numbers) in papers {
        let folder = folder(&[("f", &briefly(paper))]);
        ndncache(folder.path(), "sweep f --quick --out a").text();
        ndncache(folder.path(), "report a").text();
        let figures = figures(&folder.path().join("a"));
        assert!(
            numbers.iter().all(|number| figures.iter().any(|(name, _)| name.starts_with(&format!("figure{number}-")))),
            "{paper}"
        );
        let is_generated = ["prob-pd", "hcc"].contains(&paper);
        assert!(
            figures
                .iter()
                .filter(|(name, _)| name.ends_with("svg"))
                .all(|(_, svg)| svg.contains("not the real one") == is_generated)
        );
        let claims = read_json(folder.path().join("a/claims.json"));
        assert!(
            list(&claims["claims"]).len() >= 5
                && list(&claims["claims"])
                    .iter()
                    .all(|claim| claim["measured"].is_f64() && claim["verdict"].is_string())
        );
    }
}

#[test]
fn a_claim_is_judged_from_the_results() {
    let claim = |stated: f64| {
        format!(
            "[[claim]]\ntext = ''\nmetric = 'mean_hops'\nscheme = 'edge'\nversus = ['none']\nmeasure = 'change'\nrule = 'about'\nstated = {stated}\n"
        )
    };
    // One content, and so no hops at all under edge.
    let experiment = format!(
        "topology = 'line:3'\ncatalog = 1\nduration = 3\nseeds = 2\nscheme = 'none,edge'\n{}",
        [-1.0, -0.5, 0.5].map(claim).concat()
    );
    let folder = folder(&[("f", &experiment)]);
    ndncache(folder.path(), "sweep f --out a").text();
    ndncache(folder.path(), "report a").text();
    let claims = read_json(folder.path().join("a/claims.json"));
    assert_eq!(
        list(&claims["claims"]).iter().map(|claim| &claim["verdict"]).collect::<Vec<_>>(),
        ["holds", "direction holds", "does not hold"]
    );
}

#[test]
fn reproduce_says_what_it_shrank_and_estimates_the_full_scale() {
    let folder = folder(&[("net", "a b")]);
    let (quick, said) = ndncache(folder.path(), "reproduce cgtin --out a --estimate").both();
    assert!(said.contains("duration from 3125000 to") && quick.contains("will take about"));
    assert!(
        ndncache(folder.path(), "reproduce cgtin --out a --scale paper --estimate")
            .text()
            .contains("6 runs with 6.0e9 requests")
    );
    assert!(ndncache(folder.path(), "reproduce hcc --out a --topology net").error().contains("neither AS-3967"));
}
