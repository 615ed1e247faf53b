# For scenarios in ns-3's scratch/ folder: paste this at the end of ns-3's top-level wscript.
# Build ndnSIM once before that. Then: ./waf --run "scenario --CacheScheme=prirm"
from waflib import TaskGen


@TaskGen.feature("cxxprogram")
@TaskGen.before_method("process_source")
def use_ndncache_in_scratch(self):
    # type: (TaskGen.task_gen) -> None
    if self.path.is_child_of(self.bld.srcnode.make_node("scratch")):
        config = ["ndncache", "config", "--ndnsim", self.bld.out_dir, "--profile", self.env.BUILD_PROFILE]
        self.env.append_value("CXXFLAGS", self.bld.cmd_and_log(config + ["--cflags"], quiet=1).splitlines())
        self.env.append_value("LINKFLAGS", self.bld.cmd_and_log(config + ["--libs"], quiet=1).splitlines())
