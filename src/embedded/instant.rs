//! Requests at zero delay, which take no event but their arrival.

use super::Engine;
use crate::router::Trip;
use crate::workload::Arrival;

impl Engine<'_> {
    #[inline]
    pub(super) fn fetch_at_once(&mut self, arrival: &Arrival) {
        let content = self.scenario.catalog.requested(arrival, 0);
        let (Some((walker, header)), Some(content)) = (&mut self.instant, &content) else { return };
        let (setup, now) = (self.setup, self.now);
        header.reset(arrival.node, 0);
        let trip = Trip { setup, content, now, header, loads: self.meter.loads.by_port(), current: &mut self.current };
        // SAFETY: the engine never changes a router's scheme.
        let has_actions = unsafe { walker.fetch(&mut self.routers, trip) };
        self.meter.sent(now, false);
        self.meter.satisfied(setup, content, header, now, now);
        if has_actions {
            let route = setup.prefixes[content.prefix as usize].routes.path(setup.topology(), arrival.node);
            route.for_each(|node| self.act(node));
        }
    }
}
