//! Workloads, capacities and the choice of nodes.

use super::*;

fn capacities(flags: &str) -> Vec<u64> {
    let result = run(&format!("--scheme none --duration 1 {flags}")).remove(0);
    list(&result["nodes"]).iter().map(|node| node["capacity"].as_u64().unwrap()).collect()
}

#[test]
fn nodes_are_chosen_in_every_way() {
    let chosen = |nodes: &str| -> Vec<usize> {
        let capacities = capacities(&format!("--topology tree:2,3 --cache-size 0 --node-cache {nodes}=1"));
        (0..15).filter(|&node| capacities[node] == 1).collect()
    };
    assert_eq!(chosen("n3,n1?"), [3, 10, 11, 12, 13, 14]);
    assert_eq!(chosen("level:2,leaves&first"), [3, 4, 5, 6, 7]);
    assert_eq!(chosen("degree:2"), [0]);
    assert_eq!([chosen("random:0.5").len(), chosen("leaves&pick:3").len()], [8, 3]);
    let with_commas = run(
        "--topology tests/fixtures/latencies.txt --producers Bern,+CH3 --consumers New+York,+NY1 --scheme none --duration 1",
    );
    assert_eq!(with_commas[0]["mean_hops"], 2.0);
}

#[test]
fn a_budget_is_spent_in_full() {
    assert_eq!(capacities("--topology line:5 --cache-budget 103"), [21, 21, 21, 20, 20]);
    assert_eq!(capacities("--topology line:5 --cache-budget 101 --cache-share betweenness"), [0, 30, 41, 30, 0]);
    assert_eq!(
        capacities("--topology line:4 --cache-budget 1MB --cache-share degree --node-cache n0=1KB --no-cache n1"),
        [1000, 0, 666_000, 333_000]
    );
    assert_eq!(capacities("--topology line:2 --cache-budget 5 --cache-share betweenness"), [3, 2]);
}

#[test]
fn objects_come_as_chunks_from_many_users() {
    let flags = "--topology line:3 --scheme lce --zipf 0 --catalog 100000 --rate 1 --users 50 --duration 40 --warmup 0 --chunk-size 1KB --cache-size 50KB";
    for (size, chunks) in [("9500", 10.0), ("uniform:1KB,19KB", 10.5), ("normal:10KB,2KB", 10.5)] {
        let result = run(&format!("{flags} --object-size {size} --window 3")).remove(0);
        assert_near(&result["requests"], 2000.0 * chunks, 150.0 * chunks);
        assert_near(&result["nodes"][2]["used"], 49_500.0, 500.0);
        assert_eq!(result["requests"], result["satisfied"]);
    }
}

#[test]
fn classes_are_zipf_and_uniform_within() {
    let result = run("--topology line:2 --scheme lce --catalog 40 --classes 4 --zipf 1 --zipf-q 0 --cache-size 10 --policy perfect-lfu --rate 500").remove(0);
    for (class, share) in list(&result["classes"]).iter().zip([0.48, 0.24, 0.16, 0.12]) {
        assert_near(&class["satisfied"], share * 100_000.0, 1000.0);
        assert_near(&class["server_hit_ratio"], if share == 0.48 { 0.0 } else { 1.0 }, 0.001);
    }
}

#[test]
fn producers_share_a_catalogue_or_have_one_each() {
    let hops =
        |flag: &str| run(&format!("--topology line:5 --producers n0,n4 --consumers n1 --scheme none {flag}")).remove(0);
    assert_eq!(hops("")["mean_hops"], 1.0);
    assert_near(&hops("--catalog-per-producer")["mean_hops"], 2.0, 0.03);
}

#[test]
fn a_trace_is_replayed_however_it_is_written() {
    let traces = [
        "time,node,object\n1,n2,/a\n2,n2,/b\n3,n2,/a\n4,n1,/b\n",
        "\u{feff}Exported requests\r\nObject;Time (ms);Consumer\r\n/b;4000;n1\r\n/a;1000;n2\r\n\r\n/b;2000;n2\r\n\"/a\";3000;n2",
        "1700000001 n2 7\n1700000002 n2 8\n1700000003.5 n2 7\n1700000004 n1 8\n",
    ];
    for trace in traces {
        let result = run_in(folder(&[("t", trace)]).path(), "--topology line:3 --scheme lce --trace t").remove(0);
        assert_eq!(
            (&result["requests"], &result["cache_hit_ratio"], &result["mean_hops"]),
            (&4.into(), &0.5.into(), &1.0.into()),
            "{trace}"
        );
    }
    let sized = run_in(
        folder(&[("t", "time,object,size\n1,a,2500\n2,b,1KB")]).path(),
        "--topology line:3 --trace t --chunk-size 1KB",
    );
    assert_eq!(sized[0]["requests"], 4);
    for (trace, fault) in [
        ("1,n2,a\n2,n9,a", "t:2: unknown node `n9`"),
        ("1,n2,a\nnoon,n2,a", "t:2: time"),
        ("1,n2,a\n#DIV/0!,n2,a", "t:2: time"),
        ("time,node,object", "no request"),
    ] {
        let error = ndncache(folder(&[("t", trace)]).path(), "run --topology line:3 --trace t").error();
        assert!(error.contains(fault), "{error}");
    }
}

#[test]
fn what_may_spoil_a_result_is_said() {
    let warning = |flags: &str| ndncache(root(), &format!("run --topology line:3 --duration 5 {flags}")).both().1;
    assert!(warning("--scheme prob-pd --link-delay 0").contains("P is always 1"));
    assert!(warning("--scheme lce --fail n1@1").contains("got no answer"));
    assert_eq!(warning("--scheme prob-pd:window=1 --link-delay 0 --catalog 3"), "");
    let narrow = folder(&[("f", "router\na\nb\nlink\na b 100kbps 1 1ms 5")]);
    assert!(ndncache(narrow.path(), "run --topology f --duration 5").both().1.contains("full queues dropped"));
}

#[test]
fn one_catalogue_is_spread_over_external_producers() {
    let flags = "--topology line:3 --producers n0,n1 --external-producers 10ms --consumers n2 --spread-catalog --zipf 0 \
                 --catalog 400 --scheme none,lce --caches n2 --cache-size 25% --duration 90";
    let [bare, cached] = &run(flags)[..] else { panic!() };
    // Half of the objects are 3 hops and 12 ms away, and the others 2 hops and 11 ms.
    assert_near(&bare["mean_hops"], 2.5, 0.07);
    assert_near(&bare["mean_delay_ms"], 2.0 * (9.0 + number(&bare["mean_hops"])), 0.2);
    assert_eq!((&cached["nodes"][2]["capacity"], &cached["nodes"][4]["name"]), (&100.into(), &"src-n1".into()));
    assert_near(&cached["cache_hit_ratio"], 0.25, 0.02);
}

#[test]
fn link_load_is_the_bytes_of_interests_and_data() {
    for delay in ["0", "1ms"] {
        let result =
            run(&format!("--topology tree:2,1 --scheme none --object-size 912 --link-delay {delay}")).remove(0);
        let load = 1000.0 * number(&result["requests"]) / 200.0;
        assert_near(&result["mean_link_load"], load / 2.0, 200.0);
        let loads = list(&result["links"]).iter().map(|link| number(&link["load"]));
        assert_eq!(loads.fold(0.0, f64::max), number(&result["max_link_load"]));
        assert_eq!([&result["path_stretch"], &result["off_path_hit_ratio"]], [1.0, 0.0]);
    }
    let flooded = run("--topology grid:3,3 --consumers all --forwarding flood --scheme lce --duration 9").remove(0);
    assert!((0.02..number(&flooded["cache_hit_ratio"])).contains(&number(&flooded["off_path_hit_ratio"])));
}

#[test]
fn skewed_rates_keep_their_mean() {
    let result = run("--topology tree:4,1 --scheme none --rate-skew 1 --link-delay 0").remove(0);
    let mut shares: Vec<f64> =
        list(&result["nodes"])[1..].iter().map(|node| number(&node["misses"]) / 80_000.0).collect();
    shares.sort_by(f64::total_cmp);
    assert!(
        shares.iter().zip([0.12, 0.16, 0.24, 0.48]).all(|(found, share)| (found - share).abs() < 0.01),
        "{shares:?}"
    );
}

#[test]
fn caches_go_on_the_most_central_or_on_random_nodes() {
    let capacities = |flags: &str| -> Vec<f64> {
        let result = run(&format!("--topology line:7 --scheme lcd --duration 1 {flags}")).remove(0);
        list(&result["nodes"]).iter().map(|node| number(&node["capacity"])).collect()
    };
    assert_eq!(capacities("--caches central:3 --cache-budget 6%"), [0.0, 0.0, 20.0, 20.0, 20.0, 0.0, 0.0]);
    assert_eq!(capacities("--caches pick:2 --cache-size 0.5%").iter().sum::<f64>(), 10.0);
    assert_eq!(capacities("--caches degree:2+ --cache-size 10KB --node-cache n6=1%")[5..], [10_000.0, 10_240.0]);
}

#[test]
fn changing_popularity_and_freshness_follow_their_laws() {
    let hits = |flags: &str| {
        let line = format!("--topology line:2 --caches n1 --scheme lce --link-delay 0 --zipf 0 --catalog 50 {flags}");
        run(&line).remove(0)["cache_hit_ratio"].clone()
    };
    // Each object is requested twice a second. It is new if it died since its last request, or stale after 2 s.
    assert_near(&hits("--shot-noise 2 --cache-size 10000"), 0.8, 0.01);
    assert_near(&hits("--freshness 2"), 0.8, 0.01);
    assert_near(&hits("--flash-crowd 0..300,100%,4 --cache-size 1"), 0.25, 0.01);
    let faults = [
        ("--shot-noise 0", "shot-noise must be"),
        ("--reshuffle 20", "SECONDS,SHARE"),
        ("--reshuffle 20,2", "at most 1"),
        ("--reshuffle 1ms,1 --catalog 1e8", "reshuffles deal out"),
        ("--flash-crowd 9..3,0.5,1", "must end after"),
        ("--flash-crowd 3..9,0.5,2000", "only 1000 objects"),
        ("--cache-size 0.01%", "no room at all"),
        ("--caches central:500", "only 126 nodes"),
        ("--external-producers 34", "needs a unit"),
        ("--spread-catalog --catalog-per-producer", "not both"),
    ];
    for (flags, words) in faults {
        assert!(ndncache(root(), &format!("run {flags}")).error().contains(words), "{flags}");
    }
}
