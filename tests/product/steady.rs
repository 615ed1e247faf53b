//! Steady states, the lengths of runs, and settings without an effect.

use super::*;

const COLD: &str = "--topology tree:2,4 --scheme lce,lcd,probcache --catalog 10000 --zipf 1.0 --cache-size 500 --rate 10 --duration 60";

fn is_warned(result: &Value, words: &str) -> bool {
    result["warnings"].to_string().contains(words)
}

#[test]
fn a_cold_run_warns_and_an_automatic_warm_up_gives_the_settled_order() {
    let (cold, said) = ndncache(root(), &format!("run --format json {COLD}")).both();
    let cold: Value = serde_json::from_str(&cold).unwrap();
    let hops = |report: &Value| [0, 1, 2].map(|at| number(&report["results"][at]["mean_hops"]));
    assert!(
        list(&cold["results"]).iter().all(|result| is_warned(result, "still filling") && result["steady"] == false)
    );
    assert!(said.matches("not in a steady state").count() == 3 && hops(&cold).is_sorted(), "{said}");

    let (settled, said) = ndncache(root(), &format!("run --format json {COLD} --warmup auto")).both();
    let (settled, results): (Value, _) = (serde_json::from_str(&settled).unwrap(), 0..3);
    let ([lce, lcd, probcache], warmup) = (hops(&settled), number(&settled["settings"]["warmup"]));
    assert!(
        lce > lcd.max(probcache) && !said.contains("warning") && said.contains(&format!("the warm-up is {warmup} s"))
    );
    assert!(
        results
            .map(|at| &settled["results"][at])
            .all(|result| result["steady"] == true && result["requests"] == settled["results"][0]["requests"])
    );
    let again = COLD.replace("60", &format!("{} --warmup {warmup}", warmup + 60.0));
    assert_eq!(run(&again), list(&settled["results"]), "the result's own settings give it again");
}

#[test]
fn a_drift_is_found_in_caches_that_are_full() {
    let result = |flags: &str| {
        run(&format!("--topology line:2 --catalog 5000 --cache-size 200 --policy lfu --scheme lce --rate 1000 {flags}"))
            .remove(0)
    };
    assert!(is_warned(&result("--warmup 1 --duration 60"), "still drifting"));
}

#[test]
fn settled_runs_carry_no_warning() {
    let results = run(
        "--topology tree:2,3 --cache-size 20 --scheme none,lce,lcd,mcd,fixed,betw,probcache,prirm --warmup 60 --duration 90 --runs 4",
    );
    assert!(
        results.iter().all(|result| result["warnings"] == serde_json::json!([])),
        "{:?}",
        results.iter().map(|result| &result["warnings"]).collect::<Vec<_>>()
    );
}

#[test]
fn an_automatic_warm_up_waits_for_hcc_and_says_when_it_meets_its_bound() {
    let flags = "--topology tree:2,3 --cache-size 10 --duration 20 --warmup auto --scheme hcc:core=none:first_update=400:update=9000";
    let report = ndncache(root(), &format!("run --format json {flags}")).json();
    assert!(number(&report["settings"]["warmup"]) > 800.0 && number(&report["results"][0]["cache_hit_ratio"]) > 0.0);
    assert!(
        run(&format!("{COLD} --warmup auto --max-warmup 100"))
            .iter()
            .all(|result| is_warned(result, "met its bound of 100 s"))
    );
}

#[test]
fn lengths_can_be_counts_of_requests() {
    for (flags, measured) in [
        ("--requests 5000", 5000),
        ("--warmup-requests 700", 1400),
        ("--warmup 2 --requests 33", 33),
        ("--warmup auto --requests 9", 9),
        ("--warmup-requests 0 --requests 1e3 --runs 3", 3000),
    ] {
        assert!(
            run(&format!("--topology line:3 --scheme lce,lcd {flags}"))
                .iter()
                .all(|result| result["requests"] == measured && result["satisfied"] == measured),
            "{flags}"
        );
    }
    // All at one instant: a and b warm the cache, and of a, c and b, the first two are measured.
    let folder = folder(&[("t", "time,object\n1,a\n1,b\n1,a\n1,c\n1,b\n")]);
    let flags = "--topology line:2 --link-delay 0 --scheme lce --trace t --warmup-requests 2";
    let result = run_in(folder.path(), &format!("{flags} --requests 2")).remove(0);
    assert_eq!((&result["requests"], &result["cache_hit_ratio"]), (&2.into(), &0.5.into()));
    assert_eq!(run_in(folder.path(), flags)[0]["requests"], 3);
    assert!(
        ndncache(folder.path(), &format!("run {flags} --requests 4"))
            .error()
            .contains("has 5 requests, and 6 are needed")
    );
    for flags in ["--requests 5 --duration 5", "--warmup 1 --warmup-requests 5", "--warmup auto --warmup-requests 5"] {
        assert!(ndncache(root(), &format!("run {flags}")).error().contains("give "), "{flags}");
    }
}

#[test]
fn a_setting_without_an_effect_is_named() {
    for (flags, words) in [
        ("--scheme hcc", "ended before `first_update` (10 s)"),
        ("--object-size 2MB --cache-size 1MB", "all of the objects are larger than every cache"),
        ("--object-size uniform:1KB,2MB --cache-size 1MB", "% of the objects are larger"),
        ("--fail n1@2..3;n2@6", "the failure `n2@6` has no effect"),
        ("--leave n1@99", "the failure `n1@99` has no effect"),
        ("--interval 9", "`interval` has no effect"),
        ("--window 3", "`window` has no effect"),
        ("--link-delay 0 --bandwidth 1Mbps", "`bandwidth` has no effect"),
        ("--scheme ncbic --policy fifo", "`policy` has no effect"),
        ("--scheme prirm:popularity=global:window=3", "`window` has no effect with global"),
    ] {
        assert!(is_warned(&run(&format!("--topology line:4 --duration 5 {flags}"))[0], words), "{flags}");
    }
}

#[test]
fn the_table_shows_a_series() {
    let table = ndncache(root(), "run --topology line:3 --scheme lce,none --duration 6 --interval 2").text();
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip_while(|line| !line.contains("until (s)"))
        .skip(1)
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert_eq!(
        rows.iter().map(|row| row[..2].join(" ")).collect::<Vec<_>>(),
        ["lce 2", "lce 4", "lce 6", "none 2", "none 4", "none 6"]
    );
    assert_eq!(rows[5][5], "2.000");
}

#[test]
fn a_sweep_shares_an_automatic_warm_up_and_marks_cold_figures() {
    let study = "topology = 'line:4'\nscheme = ['lce', 'lcd']\ncatalog = 5000\ncache_size = [300, 400]\nrate = 200\nduration = 6\n";
    let folder = folder(&[("cold", study), ("auto", &format!("{study}warmup = 'auto'"))]);
    for (name, is_cold) in [("cold", true), ("auto", false)] {
        let said = ndncache(folder.path(), &format!("sweep {name} --out {name}.out")).both().1;
        ndncache(folder.path(), &format!("report {name}.out")).text();
        let figure =
            std::fs::read_to_string(folder.path().join(format!("{name}.out/figures/results-mean_hops.svg"))).unwrap();
        assert_eq!([said.contains("not in a steady state"), figure.contains("not in a steady state")], [is_cold; 2]);
        let results = read_json(folder.path().join(format!("{name}.out/results.json")))["results"].take();
        assert_eq!(results[0]["requests"], results[1]["requests"]);
    }
}
