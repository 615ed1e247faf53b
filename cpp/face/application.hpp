// Tells Rust what applications send and receive. Requests are measured here, at their faces, and not in the PIT.
#pragma once

#include "face/face-info.hpp"

namespace ndncache {
namespace application {

void sendsInterest(FaceInfo& face, const Interest& interest);
/// Call it just before the Data is handed to the face.
void getsData(FaceInfo& face, const Data& data, Buffer header);
void getsNack(FaceInfo& face, const Interest& interest);

/// Compares the measured requests with what the consumers themselves traced, and forgets both. Returns a warning if
/// they differ, or else nothing.
std::string audit();

} // namespace application
} // namespace ndncache
