// Counterparts of ndnSIM 2.7's own stores. dialect/stores.cpp has those for later releases.
//
// Each is a subclass of the stock store, so that its attributes, traces and Config paths all hold. It keeps its packets
// in an OldTable, by Rust's reproduction of the stock rule.
#pragma once

#include "old-store/table.hpp"

namespace ndncache {

/// The counterpart of a stock store, or `type` itself if it has none.
ns3::TypeId counterpart(ns3::TypeId type);

} // namespace ndncache
