# For scenarios in ns-3's scratch/ folder: paste this at the end of ns-3's top-level wscript.
# Build ndnSIM once before that. Then: ./waf --run "scenario --CacheScheme=prirm"
# A source for an older ndnSIM is recognised; NDNCACHE_WRITTEN_FOR=1.0 names the release instead.
from waflib import Task, TaskGen

Task.task_factory("ndncache", lambda task: task.exec_command(task.config)).always_run = True


@TaskGen.feature("cxxprogram")
@TaskGen.after_method("apply_link")
def use_ndncache_in_scratch(self):
    # type: (TaskGen.task_gen) -> None
    if self.path.is_child_of(self.bld.srcnode.make_node("scratch")):
        config = ["ndncache", "config", "--ndnsim", self.bld.out_dir, "--profile", self.env.BUILD_PROFILE]
        config += ["--prefix", self.bld.bldnode.make_node("ndncache").abspath()]
        config += ["--source=" + task.inputs[0].abspath() for task in self.compiled_tasks]
        for flag, variable in (("--cflags", "CXXFLAGS"), ("--libs", "LINKFLAGS")):
            self.env.append_value(variable, self.bld.cmd_and_log(config + ["--no-build", flag], quiet=1).splitlines())
        # ndncache's library is built after waf has brought ndnSIM's up to date.
        ndnsim = self.bld.get_tgen_by_name("ns3-ndnSIM")
        ndnsim.post()
        self.link_task.set_run_after(self.create_task("ndncache", ndnsim.link_task.outputs, config=config))
