//! `ns3::ndn::ContentStore`: 2.7's own, and ours in the later releases.

use super::*;

fn release_2_7() -> Vec<NdnSim> {
    let (all, mut found) = (installations(), Vec::new());
    found.extend(all.iter().filter(|ndnsim| ndnsim.is_2_7()).cloned());
    if found.is_empty() && !all.is_empty() {
        skip("none of the builds is ndnSIM 2.7");
    }
    found
}

/// How many contents each node holds at 1 s, and then at 11 s.
fn holds(ran: &Ran) -> Vec<&str> {
    ran.lines("holds").iter().map(|words| words[1]).collect()
}

#[test]
fn a_stock_store_keeps_its_size_policy_and_freshness() {
    for ndnsim in installations() {
        let run = |flags: &str, arguments: &str| ndnsim.run(flags, &scenario("old-store.cpp"), arguments);
        for store in [
            "Lru",
            "Fifo",
            "Lfu",
            "Random",
            "Nocache",
            "Freshness::Lru",
            "Freshness::Fifo",
            "Freshness::Lfu",
            "Freshness::Random",
        ] {
            let arguments = format!("--store={store}");
            let (lce, edge) = (run("--scheme lce", &arguments), run("--scheme edge", &arguments));
            let policy = store.trim_start_matches("Freshness::").to_lowercase();
            assert_eq!(lce.results()[0]["policy"], policy.replace("nocache", "lru"));
            assert_eq!(lce.lines("got").len(), 96, "{store}");
            let stock = run("", &arguments);
            assert_eq!((lce.lines("got"), holds(&lce)), (stock.lines("got"), holds(&stock)), "{store}");
            if policy == "random" {
                // Its rule can keep NFD's management replies for good, in place of contents.
                continue;
            }
            for (ran, full) in [(lce, ["8", "8", "8", "8", "12"]), (edge, ["0", "0", "0", "8", "12"])] {
                let early = if store == "Nocache" { ["0"; 5] } else { full };
                let late = if store.starts_with("Freshness") { ["0"; 5] } else { early };
                assert_eq!(holds(&ran), [early, late].concat(), "{store}");
            }
        }
        assert_eq!(holds(&run("--scheme lce", "--store=Lru --size=0")), ["12"; 10], "0 is no limit");
    }
}

#[test]
fn each_stock_store_gives_the_same_hits_in_later_releases() {
    let Some(old) = release_2_7().pop() else { return };
    let hits = |ndnsim: &NdnSim, store: &str| {
        let arguments = format!("--store={store} --zipf=1");
        let ran = ndnsim.run("--scheme stock", &scenario("old-store.cpp"), &arguments);
        let nodes = ran.results().remove(0)["nodes"].take();
        (list(&nodes).iter().map(|node| number(&node["hits"])).collect::<Vec<_>>(), holds(&ran).join(" "))
    };
    for family in ["", "Freshness::", "Stats::", "Probability::"] {
        for rule in ["Lru", "Fifo", "Lfu", "Random"] {
            let store = format!("{family}{rule}");
            let expected = hits(&old, &store);
            assert!(expected.0.iter().sum::<f64>() > 0.0, "{store}");
            for later in installations().iter().filter(|ndnsim| ndnsim.0 != old.0) {
                assert_eq!(hits(later, &store), expected, "{store} in {}", later.0.display());
            }
        }
    }
}

#[test]
fn every_stock_rule_is_reproduced_with_its_attributes_and_traces() {
    for ndnsim in release_2_7() {
        for family in ["", "Freshness::", "Stats::", "Probability::"] {
            for rule in ["Lru", "Fifo", "Lfu", "Random"] {
                let [stock, lce] = ndnsim.mixture("stock,lce", &format!("--old={family}{rule} --with=late-producer"));
                assert!(lce.is_like(&stock) && lce.stores == stock.stores, "{family}{rule}");
                assert!(
                    lce.count("added") > 0 && (lce.count("removed") > 0) == (family == "Stats::"),
                    "{family}{rule}"
                );
            }
        }
    }
}

#[test]
fn a_store_without_a_counterpart_keeps_its_own_rule() {
    for ndnsim in release_2_7() {
        let [stock, lce, edge] = ndnsim.mixture("stock,lce,edge", "--old=Lru::AggregateStats");
        assert!(lce.is_like(&stock) && lce.metric("evictions") > 0.0);
        assert_eq!([edge.count("holds-3"), edge.count("holds-4")], [0, 10]);
        let mut moving = ndnsim.command(root(), "ndnsim --scheme mcd");
        moving.arg(scenario("old-store.cpp")).args(["--", "--store=Lru::AggregateStats"]);
        assert!(moving.error().contains("no means to drop a packet"));
    }
}

#[test]
fn the_rust_store_takes_its_scheme_as_an_attribute_and_traces() {
    for ndnsim in installations() {
        let ran =
            ndnsim.run("--summary summary.json", &scenario("old-store.cpp"), "--store=Rust --scheme=prirm --size=100");
        let result = ran.results().remove(0);
        let total = |key: &str| list(&result["nodes"]).iter().map(|node| number(&node[key]) as usize).sum::<usize>();
        assert_eq!(
            (&result["scheme"], ran.lines("hit").len(), ran.lines("miss").len()),
            (&"prirm".into(), total("hits"), total("misses"))
        );
        assert!(total("hits") > 0 && ran.lines("holds").iter().all(|words| words[1] == words[2]));
        let moved = ndnsim.run("--scheme ncbic:index_size=10", &scenario("old-store.cpp"), "--store=Lru");
        assert!(moved.lines("got").len() == 96 && number(&moved.results()[0]["messages"]["probe-hit"]) > 0.0);
    }
}
