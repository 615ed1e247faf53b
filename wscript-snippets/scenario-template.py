# For the ndnSIM scenario template: paste this at the end of its wscript.
# Then: ./waf --run "scenario --CacheScheme=prirm"
# A source for an older ndnSIM is recognised; NDNCACHE_WRITTEN_FOR=1.0 names the release instead.
from waflib import TaskGen


@TaskGen.feature("cxx")
@TaskGen.before_method("process_source")
def use_ndncache(self):
    # type: (TaskGen.task_gen) -> None
    prefix = self.env.LIBPATH_NS3_NDNSIM[0] + "/.." if self.env.LIBPATH_NS3_NDNSIM else "/usr/local"
    is_debug = any(name.endswith("-debug") for name in self.env.LIB_NS3_NDNSIM)
    config = ["ndncache", "config", "--ndnsim", prefix, "--profile", "debug" if is_debug else "optimized"]
    config += ["--source=" + source.abspath() for source in self.to_nodes(getattr(self, "source", []))]
    for flag, variable in (("--cflags", "CXXFLAGS"), ("--libs", "LINKFLAGS")):
        self.env.append_value(variable, self.bld.cmd_and_log(config + [flag], quiet=1).splitlines())
    # ndnSIM's pkg-config file looks for these in its build tree, which may be gone.
    for folder in ("ndnSIM", "ndnSIM/NFD", "ndnSIM/NFD/daemon"):
        self.env.append_value("CXXFLAGS", "-idirafter" + self.env.INCLUDES_NS3_NDNSIM[0] + "/ns3/" + folder)
