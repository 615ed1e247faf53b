# For a module in ns-3's contrib/ folder: paste this at the end of the module's wscript. The module's
# programs and examples then take a scheme: ./waf --run "scenario --CacheScheme=prirm"
import os

from waflib import TaskGen


@TaskGen.feature("cxx")
@TaskGen.before_method("process_source")
def use_ndncache_in_module(self):
    # type: (TaskGen.task_gen) -> None
    module = os.path.dirname(use_ndncache_in_module.__code__.co_filename)
    if self.path.is_child_of(self.bld.root.find_dir(module)):
        config = ["ndncache", "config", "--ndnsim", self.bld.out_dir, "--profile", self.env.BUILD_PROFILE]
        flags = {"--cflags": "CXXFLAGS", "--libs": "LINKFLAGS"}
        for flag in flags if "cxxprogram" in self.features else ["--cflags"]:
            self.env.append_value(flags[flag], self.bld.cmd_and_log(config + [flag], quiet=1).splitlines())
