//! Rocketfuel's router maps (`.cch`): `id @place + bb (4) -> <neighbour> ... =name r0`.

use super::Source;
use crate::base::error::{Result, ensure, error};
use crate::base::text;
use crate::topology::{Builder, Link};

fn id(line: &str) -> Option<i64> {
    line.split_whitespace().next()?.parse().ok()
}

pub fn is_router(line: &str) -> bool {
    id(line).is_some() && line.contains('@') && line.contains("->")
}

pub fn read(source: &Source, builder: &mut Builder) -> Result<()> {
    // Lines with a negative id are routers of other networks.
    let lines = text::lines(source.text).skip_while(|(_, line)| id(line).is_none());
    let lines = lines.filter(|(_, line)| id(line).is_none_or(|id| id >= 0));
    for (number, line) in lines.clone() {
        let id = id(line).filter(|_| is_router(line));
        let id = id.ok_or_else(|| error!("expected `ID @PLACE ... -> <NEIGHBOUR> ...`"));
        source.at(number, id.and_then(|id| builder.node(&id.to_string())))?;
    }
    lines.into_iter().try_for_each(|(number, line)| source.at(number, links(line, builder)))
}

fn links(line: &str, builder: &mut Builder) -> Result<()> {
    let router = builder.known(&id(line).unwrap_or_default().to_string())?;
    for word in line.split_whitespace().filter_map(|word| word.strip_prefix('<')) {
        ensure!(word.ends_with('>'), "the neighbour `<{word}` lacks its `>`");
        builder.link(router, builder.known(word.trim_end_matches('>'))?, Link::default())?;
    }
    Ok(())
}
