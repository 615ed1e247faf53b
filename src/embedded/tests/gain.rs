use super::*;

const LINE: &str = "p a, a b, b u";

#[test]
fn a_line_sorts_itself_with_the_most_requested_nearest_the_consumer() {
    let round = [1, 2, 1, 3, 1, 2, 1, 4, 1, 2, 1, 3, 1, 2, 1];
    let settings = Settings { cache_size: "1".into(), ..scheme("gain") };
    let played = play(LINE, settings, &in_turn("u", &round.repeat(300)));
    assert_eq!([played.store("u"), played.store("b"), played.store("a")], [[1], [2], [3]]);
    assert_eq!(played.outcome.control_messages, 0);
}

#[test]
fn small_contents_beat_a_large_one_that_is_requested_more() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let round = ["big,900", "x,300", "big,900", "y,300", "z,300"];
    let lines: String = (0..1000).map(|turn| format!("{turn},{}\n", round[turn % 5])).collect();
    std::fs::write(&file, format!("time,object,size\n{lines}")).unwrap();
    let trace = Some(file.path().display().to_string());
    let settings = Settings { topology: Some("line:2".into()), cache_size: "900B".into(), trace, ..scheme("gain") };
    let outcome = crate::run(&Settings { warmup: Some(500.0), ..settings }).unwrap().results.remove(0);
    assert_eq!(outcome.cache_hit_ratio, 0.6);
}

fn on_a_tree(schemes: &str, change: fn(&mut Settings)) -> Vec<Outcome> {
    let mut settings = Settings { topology: Some("tree:3,2".into()), cache_size: "25".into(), ..scheme(schemes) };
    (settings.link_delay, settings.zipf, settings.rate) = (Some("0".into()), 0.9, 60.0);
    change(&mut settings);
    crate::run(&settings).unwrap().results
}

#[test]
fn its_memory_follows_the_pace_of_demand_and_its_table_keeps_its_bound() {
    let leaf = |change| on_a_tree("gain", change)[0].nodes[12].facts.clone();
    let (steady, fleeting) = (leaf(|_| {}), leaf(|settings| settings.shot_noise = Some(1.0)));
    let half_life = |facts: &crate::router::Facts| facts["half_life"].as_f64().unwrap();
    assert!(half_life(&steady) >= 3200.0 && half_life(&fleeting) <= 50.0, "{steady:?} {fleeting:?}");
    assert!([steady, fleeting].iter().all(|facts| facts["records"].as_f64().unwrap() <= 10.0 * 25.0));
}

#[test]
fn it_needs_no_more_hops_than_the_recency_schemes_whatever_demand_does() {
    let changes: [fn(&mut Settings); 5] = [
        |_| {},
        |settings| settings.shot_noise = Some(2.0),
        |settings| settings.shot_noise = Some(100.0),
        |settings| settings.reshuffle = Some("20,0.33".into()),
        |settings| settings.flash_crowd = Some("150..180,0.5,10".into()),
    ];
    for change in changes {
        let hops: Vec<f64> = on_a_tree("gain,lcd,k-lru,lce", change).iter().map(|outcome| outcome.mean_hops).collect();
        assert!(hops.iter().all(|&other| hops[0] <= other), "{hops:?}");
    }
}
