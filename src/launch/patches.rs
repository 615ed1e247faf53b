//! Noticing where an ndnSIM has been patched, in the few places where the glue would otherwise
//! take the place of the user's code.

use std::path::Path;

use super::Installation;
use crate::base::random::fingerprint;

/// Files under `src/ndnSIM`, and their [`code_print`] in each release that has them.
struct Released(&'static [&'static str], &'static [u64]);

const POLICY_SOURCES: Released = Released(
    &["NFD/daemon/table/cs-policy-lru.cpp", "NFD/daemon/table/cs-policy-priority-fifo.cpp"],
    &[0xa843_b6d4_21d7_7ccf, 0xb244_72d2_43b9_e746, 0xb244_72d2_43b9_e746],
);
const POLICY_HEADERS: Released = Released(
    &["NFD/daemon/table/cs-policy-lru.hpp", "NFD/daemon/table/cs-policy-priority-fifo.hpp"],
    &[0x8faf_9dcf_1164_d7e4, 0x2858_5beb_ce0e_bccd, 0xfc6a_51e4_55c0_52c1],
);
const OLD_STORES: Released = Released(
    &[
        "model/cs/content-store-impl.hpp",
        "model/cs/content-store-with-freshness.hpp",
        "model/cs/content-store-with-probability.hpp",
        "model/cs/content-store-with-stats.hpp",
        "model/cs/custom-policies/freshness-policy.hpp",
        "model/cs/custom-policies/lifetime-stats-policy.hpp",
        "model/cs/custom-policies/probability-policy.hpp",
        "utils/trie/fifo-policy.hpp",
        "utils/trie/lfu-policy.hpp",
        "utils/trie/lru-policy.hpp",
        "utils/trie/random-policy.hpp",
        "utils/trie/trie-with-policy.hpp",
    ],
    &[0x4aae_6fac_341c_ed5b],
);
/// The [`code_print`] of 2.9's `Strategy::sendData`.
const SEND_DATA: u64 = 0xc022_4d6e_257f_b35b;

impl Released {
    /// False if `folder` does not hold the files.
    fn differs_in(&self, folder: &Path) -> bool {
        let text: Option<String> = self.0.iter().map(|name| read(&folder.join(name))).collect();
        text.is_some_and(|text| !self.1.contains(&code_print(&text)))
    }
}

fn read(path: &Path) -> Option<String> {
    std::fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

/// C++ without its line comments and white space.
fn code(text: &str) -> String {
    text.lines().flat_map(|line| line.split("//").take(1)).flat_map(str::split_whitespace).collect()
}

fn code_print(text: &str) -> u64 {
    fingerprint(code(text).as_bytes())
}

/// The definition of a function, as [`code`].
fn definition(source: &str, name: &str) -> Option<String> {
    let (code, mut depth) = (code(source), 0);
    let rest = &code[code.find(&format!("{name}("))?..];
    let end = rest.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == '}' && depth == 0
    })?;
    Some(rest[..=end].to_owned())
}

/// Whether a `sendData` runs off its end after the last time that it sends.
fn lacks_return(function: &str) -> bool {
    let statement = function.rfind("onOutgoingData(").and_then(|call| function[..call].rfind([';', '{', '}']));
    statement.is_some_and(|start| !function[start..].contains("return"))
}

/// The macros that tell the glue of patches. An installed ndnSIM shows only those of its headers.
pub fn macros(ndnsim: &Installation) -> Vec<String> {
    let (headers, sources) = (ndnsim.include.join("ns3/ndnSIM"), ndnsim.source_folder().map(|src| src.join("ndnSIM")));
    let policies = POLICY_HEADERS.differs_in(&headers)
        || sources.as_ref().is_some_and(|sources| POLICY_SOURCES.differs_in(sources));
    let defined = |file: &str, name: &str| definition(&read(&sources.as_ref()?.join(file))?, name);
    let function = defined("NFD/daemon/fw/strategy.cpp", "Strategy::sendData");
    // With MPI, a lambda of this function returns a value on only one of its paths.
    let installing = defined("helper/ndn-app-helper.cpp", "AppHelper::InstallPriv");
    let installing_crashes = installing.is_none_or(|function| function.matches("return0;").count() == 1)
        && !ndnsim.mpi.flags.is_empty()
        && ndnsim.profile() != "debug";
    let is_patched = function.as_ref().is_some_and(|function| code_print(function) != SEND_DATA);
    // Without optimisation the missing return does no harm, so a patched function can run to its end.
    let crashes =
        function.is_none_or(|function| lacks_return(&function)) && !(is_patched && ndnsim.profile() == "debug");
    let facts = [
        ("POLICIES_ARE_PATCHED", policies),
        ("OLD_STORES_ARE_PATCHED", OLD_STORES.differs_in(&headers)),
        ("SEND_DATA_IS_PATCHED", is_patched),
        ("SEND_DATA_LACKS_RETURN", ndnsim.release == 29 && crashes),
        ("APP_HELPER_LACKS_RETURN", installing_crashes),
    ];
    facts.map(|(name, holds)| format!("-DNDNCACHE_{name}={}", u8::from(holds))).to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_return_counts_only_from_the_last_sending_on() {
        let lacks = |end: &str| {
            let start = "bool\nStrategy::sendData(Face& f)\n{\n  if (token) {\n    return fw.onOutgoingData(f);\n  }\n";
            let source = format!("{start}{end}\n}}\nint next() {{ return 1; }}");
            lacks_return(&definition(&source, "Strategy::sendData").unwrap())
        };
        assert!(lacks("fw.onOutgoingData(f);\nif (done) { close(); } // return true;"));
        assert!(!lacks("bool sent = fw.onOutgoingData(f);\nif (done) { close(); }\nreturn sent;"));
        assert!(!lacks("count();\nreturn fw.onOutgoingData(f);"));
    }

    #[test]
    fn comments_and_line_ends_are_no_patch() {
        assert_eq!(code_print("a = 1; // one\r\n\tb();"), code_print("a=1;\nb();\n"));
        assert_ne!(code_print("a = 1;"), code_print("a = 2;"));
    }
}
