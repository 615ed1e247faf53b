# For a module in ns-3's contrib/ folder: paste this at the end of the module's wscript. The module's
# programs and examples then take a scheme: ./waf --run "scenario --CacheScheme=prirm"
# A source for an older ndnSIM is recognised; NDNCACHE_WRITTEN_FOR=1.0 names the release instead.
import os

from waflib import Task, TaskGen

Task.task_factory("ndncache", lambda task: task.exec_command(task.config)).always_run = True


@TaskGen.feature("cxx")
@TaskGen.after_method("apply_link")
def use_ndncache_in_module(self):
    # type: (TaskGen.task_gen) -> None
    module = os.path.dirname(use_ndncache_in_module.__code__.co_filename)
    if self.path.is_child_of(self.bld.root.find_dir(module)):
        config = ["ndncache", "config", "--ndnsim", self.bld.out_dir, "--profile", self.env.BUILD_PROFILE]
        config += ["--prefix", self.bld.bldnode.make_node("ndncache").abspath()]
        config += ["--source=" + task.inputs[0].abspath() for task in getattr(self, "compiled_tasks", [])]
        flags = {"--cflags": "CXXFLAGS", "--libs": "LINKFLAGS"}
        is_program = "cxxprogram" in self.features
        for flag in flags if is_program else ["--cflags"]:
            printed = self.bld.cmd_and_log(config + ["--no-build", flag], quiet=1)
            self.env.append_value(flags[flag], printed.splitlines())
        if is_program:
            # ndncache's library is built after waf has brought ndnSIM's up to date.
            ndnsim = self.bld.get_tgen_by_name("ns3-ndnSIM")
            ndnsim.post()
            self.link_task.set_run_after(self.create_task("ndncache", ndnsim.link_task.outputs, config=config))
