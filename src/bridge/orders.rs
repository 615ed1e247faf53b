//! The routers' actions, handed to ndnSIM.

use super::ffi::{Order, Verb};
use super::simulation::Simulation;
use crate::base::error::Result;
use crate::base::{Nanos, NodeId};
use crate::cache::ContentId;
use crate::router::{Action, Timer};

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
    let (mut bytes, mut is_traffic) = (Vec::new(), false);
    let (verb, id, value) = match action {
        Action::Store(id) => (Verb::Store, id, 0),
        Action::Evict(id) => (Verb::Evict, id, 0),
        Action::Use(id) => (Verb::Use, id, 0),
        Action::Release(id) => (Verb::Release, id, 0),
        Action::Send(peer, envelope) => {
            (bytes, is_traffic) = (envelope.encode(), envelope.body.is_traffic());
            let verb = match envelope.copy {
                Some(_) => Verb::SendWithCopy,
                None if is_traffic => Verb::SendWithInterest,
                None => Verb::Send,
            };
            (verb, envelope.copy.unwrap_or_default().id, peer.into())
        }
        Action::Produce(envelope) => {
            bytes = envelope.encode();
            (Verb::Produce, ContentId::default(), 0)
        }
        Action::Timer(after, timer) => {
            bytes = postcard::to_allocvec(&(epoch, timer)).expect("writing to memory cannot fail");
            (Verb::Timer, ContentId::default(), after)
        }
        Action::Answer(content, header) => {
            header.encode(&mut bytes);
            (Verb::Answer, content.id, header.hops.into())
        }
    };
    Order { verb, id: id.0, value, bytes, is_traffic }
}
