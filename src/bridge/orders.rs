//! The routers' actions, handed to ndnSIM.

use super::ffi::{Order, Verb};
use super::simulation::Simulation;
use crate::base::error::Result;
use crate::base::{Nanos, NodeId};
use crate::cache::ContentId;
use crate::router::{Action, Header, Timer};

impl Simulation {
    pub fn orders(&mut self, node: NodeId) -> Vec<Order> {
        let actions = self.routers.get_mut(node as usize).map(|router| router.node.actions.drain(..));
        actions.into_iter().flatten().map(|action| order(action, self.epoch)).collect()
    }

    pub fn timer(&mut self, node: NodeId, now: Nanos, bytes: &[u8]) -> Result<()> {
        self.event(node, now, |this, node| match postcard::from_bytes::<(u32, Timer)>(bytes) {
            Ok((epoch, timer)) if epoch == this.epoch || matches!(timer, Timer::Probe(_)) => {
                this.routers[node].timer(timer)
            }
            _ => {}
        })
    }
}

fn order(action: Action, epoch: u32) -> Order {
    let mut bytes = Vec::new();
    let (verb, id, value) = match action {
        Action::Store(id) => (Verb::Store, id, 0),
        Action::Evict(id) => (Verb::Evict, id, 0),
        Action::Release(id) => (Verb::Release, id, 0),
        Action::Send(peer, envelope) => {
            bytes = envelope.encode();
            let verb = if envelope.copy.is_some() { Verb::SendWithCopy } else { Verb::Send };
            (verb, envelope.copy.unwrap_or_default().id, peer.into())
        }
        Action::Timer(after, timer) => {
            bytes = postcard::to_allocvec(&(epoch, timer)).expect("writing to memory cannot fail");
            (Verb::Timer, ContentId::default(), after)
        }
        Action::Answer(content, hops) => {
            let mut header = Header::default();
            header.redirected(hops);
            header.encode(&mut bytes);
            (Verb::Answer, content.id, hops.into())
        }
    };
    Order { verb, id: id.0, value, bytes }
}
