//! At zero delay nothing is ever pending, so a request is one walk up its path and one walk
//! back. The results are those of the packet pipelines, which a test holds this to.

use super::Engine;
use crate::router::{DATA_BYTES, INTEREST_BYTES, Wait};
use crate::workload::Arrival;

impl Engine<'_> {
    #[inline(always)]
    pub(super) fn fetch_at_once(&mut self, arrival: &Arrival) {
        let content = self.scenario.catalog.requested(arrival, 0);
        let (Some((header, path)), Some(content)) = (&mut self.instant, content) else { return };
        let (now, topology, routes) =
            (self.now, self.setup.topology(), &self.setup.prefixes[content.prefix as usize].routes);
        let (mut node, mut has_actions) = (arrival.node, false);
        header.reset(node, 0);
        path.clear();
        loop {
            self.current = node;
            let router = self.routers[node as usize].at(now);
            match (router.find(content.id), routes.port(node)) {
                (Some(slot), _) => router.hit(slot, header),
                (None, None) => router.serve(&content, header),
                (None, Some(port)) => {
                    router.miss(&content, header);
                    self.meter.loads.add(port, INTEREST_BYTES + DATA_BYTES + u64::from(content.size));
                    path.push(node);
                    header.hops += 1;
                    node = topology.peer(port);
                    continue;
                }
            }
            has_actions |= !router.node.actions.is_empty();
            break;
        }
        for (hops_to_consumer, &node) in path.iter().enumerate().rev() {
            self.current = node;
            header.hops += 1;
            let router = &mut self.routers[node as usize];
            router.data(
                &content,
                header,
                Wait { hops_to_consumer: hops_to_consumer as u32, requests: 1, all_requests: 1 },
            );
            router.data_out(&content, header, false);
            has_actions |= !router.node.actions.is_empty();
        }
        self.meter.sent(now, false);
        self.meter.satisfied(self.setup, &content, header, now, now);
        if has_actions {
            for node in routes.path(topology, arrival.node) {
                self.act(node);
            }
        }
    }
}
