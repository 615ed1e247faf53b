// ndnSIM's `waf install` leaves out the header of this name that it generates. This is what the other headers need.
#pragma once

#define NDN_CXX_HAVE_STD_TO_STRING 1
