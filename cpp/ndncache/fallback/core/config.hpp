// ndnSIM's `waf install` leaves out the header of this name that it generates. NFD's other headers need nothing from
// it.
#pragma once
