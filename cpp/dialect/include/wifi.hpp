// ns-3's Wi-Fi helpers, as they were until 3.27 and 3.30.
#pragma once

#if __has_include("ns3/yans-wifi-helper.h")

#include "ns3/boolean.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"
// These derive from the helpers, so they must come before the macros.
#if __has_include("ns3/wave-helper.h")
#include "ns3/wave-helper.h"
#include "ns3/wifi-80211p-helper.h"
#endif

#include "dialect/include/choice.hpp"

namespace ns3 {

#if NDNCACHE_RELEASE == 29
constexpr WifiStandard WIFI_PHY_STANDARD_80211n_2_4GHZ = WIFI_STANDARD_80211n_2_4GHZ;
constexpr WifiStandard WIFI_PHY_STANDARD_80211n_5GHZ = WIFI_STANDARD_80211n_5GHZ;
#endif

struct OldWifiHelper : WifiHelper {
  static OldWifiHelper Default() { return {}; }

#if NDNCACHE_RELEASE == 29
  using WifiHelper::SetStandard;

  void SetStandard(WifiPhyStandard standard) {
    for (const auto& known : wifiStandards) {
      if (known.second.phyStandard == standard) {
        return SetStandard(known.first);
      }
    }
    NS_FATAL_ERROR("this ns-3 lacks the Wi-Fi standard " << standard);
  }
#endif
};

struct OldYansWifiPhyHelper : YansWifiPhyHelper {
  static OldYansWifiPhyHelper Default() { return {}; }

  OldYansWifiPhyHelper() {
    ndncache::dialect::approximate("Wi-Fi is this ns-3's, with the old error model; its range and timing differ");
    SetErrorRateModel("ns3::NistErrorRateModel");
#if NDNCACHE_RELEASE > 27 && NDNCACHE_WRITTEN_FOR <= 27
    DisablePreambleDetectionModel();
#endif
  }

#if NDNCACHE_RELEASE > 27
  void Set(const std::string& name, const AttributeValue& value) {
    const bool isEnergy = name == "EnergyDetectionThreshold", isCca = name == "CcaMode1Threshold";
    YansWifiPhyHelper::Set(isEnergy ? "RxSensitivity" : isCca ? "CcaEdThreshold" : name, value);
  }
#endif
};

template <bool HasQos>
struct OldWifiMacHelper : WifiMacHelper {
  static OldWifiMacHelper Default() {
    OldWifiMacHelper helper;
    helper.SetType(HasQos ? "ns3::StaWifiMac" : "ns3::AdhocWifiMac", "QosSupported", BooleanValue(HasQos));
    return helper;
  }
};

using NqosWifiMacHelper = OldWifiMacHelper<false>;
using QosWifiMacHelper = OldWifiMacHelper<true>;

} // namespace ns3

#define WifiHelper OldWifiHelper
#define YansWifiPhyHelper OldYansWifiPhyHelper

#endif
