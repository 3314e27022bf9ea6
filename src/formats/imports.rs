//! Finds the local file that an import names. Nothing here opens a connection.

use std::io::Read;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;
use quick_xml::events::Event;

use super::decode;
use super::vocabulary::{is_iri, percent_decoded};

const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 10] = ["owl", "ofn", "owx", "omn", "ttl", "rdf", "obo", "kb", "xml", "gz"];
/// How much of a file is searched for its ontology's IRI, and how much of a catalog is read.
const HEADER_BYTES: u64 = 32 << 10;
const CATALOG_BYTES: u64 = 16 << 20;

/// Remembers the catalogs that it has read.
#[derive(Default)]
pub(super) struct Finder {
    catalog: HashMap<String, PathBuf>,
    folders: Vec<PathBuf>,
}

impl Finder {
    /// The file for a path or an IRI that a file in `folder` imports.
    pub fn find(&mut self, folder: &Path, target: &str, is_read: impl Fn(&Path) -> bool) -> Option<PathBuf> {
        if !self.folders.iter().any(|known| known == folder) {
            self.folders.push(folder.into());
            self.read_catalog(folder);
        }
        let named = [self.catalog.get(target).cloned(), local_path(folder, target)];
        if let Some(path) = named.into_iter().flatten().find(|path| path.is_file()) {
            return Some(path);
        }
        if !is_iri(target) {
            return Some(folder.join(target.replace('\\', "/"))).filter(|path| path.is_file());
        }
        let last = percent_decoded(target.trim_end_matches(['/', '#']).rsplit(['/', ':']).next()?);
        let last = Path::new(&*last).file_name()?.to_str()?;
        let names = [last.into()].into_iter().chain(EXTENSIONS.map(|extension| format!("{last}.{extension}")));
        let alike: Vec<_> = names.map(|name| folder.join(name)).filter(|path| path.is_file()).collect();
        let listing = std::fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder }).ok()?;
        let mut beside: Vec<_> = listing.flatten().map(|entry| folder.join(entry.file_name())).collect();
        beside.retain(|path| path.extension().is_some_and(|own| EXTENSIONS.iter().any(|&known| own == known)));
        beside.sort();
        let declaring = alike.iter().chain(&beside).find(|path| path.is_file() && declares(path, target));
        // A file that is being read, and only shares the import's name, is not the import.
        declaring.or_else(|| alike.iter().find(|path| !is_read(path))).cloned()
    }

    fn read_catalog(&mut self, folder: &Path) -> Option<()> {
        let text = start_of(&Some(folder.join(CATALOG)).filter(|path| path.is_file())?, CATALOG_BYTES)?;
        let mut reader = quick_xml::Reader::from_str(&text);
        loop {
            match reader.read_event().ok()? {
                Event::Start(element) | Event::Empty(element) if element.local_name().as_ref() == "uri" => {
                    let attribute = |name: &str| {
                        let raw = element.try_get_attribute(name).ok()??.value;
                        Some(quick_xml::escape::unescape(&raw).ok()?.into_owned())
                    };
                    let path = attribute("uri").and_then(|uri| local_path(folder, &percent_decoded(&uri)));
                    if let (Some(name), Some(path)) = (attribute("name"), path) {
                        self.catalog.entry(name).or_insert(path);
                    }
                }
                Event::Eof => return Some(()),
                _ => {}
            }
        }
    }
}

/// The path that a relative reference or a `file:` IRI stands for.
fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let Some(path) = reference.strip_prefix("file:") else {
        return (!reference.contains("://") && !reference.starts_with(r"\\")).then(|| folder.join(reference));
    };
    // A host other than this one would be reached over the network.
    let path = path.strip_prefix("//").map_or(Some(path), |rest| {
        Some(rest.strip_prefix("localhost").unwrap_or(rest)).filter(|path| path.starts_with('/'))
    })?;
    let path = if cfg!(windows) { path.trim_start_matches('/') } else { path };
    Some(folder.join(&*percent_decoded(path)))
}

/// The first bytes of a file's content, as text.
fn start_of(path: &Path, length: u64) -> Option<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path).ok()?.take(length).read_to_end(&mut bytes).ok()?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let packed = std::mem::take(&mut bytes);
        // The error at the cut is expected.
        let _ = flate2::bufread::GzDecoder::new(&*packed).take(length).read_to_end(&mut bytes);
    }
    let decoded = decode::text(&bytes, "", &mut Vec::new()).map(String::from);
    Some(decoded.unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()))
}

/// Whether a file's header gives `iri` as the IRI or the version IRI of its ontology.
fn declares(path: &Path, iri: &str) -> bool {
    const BEFORE: [&str; 8] = [
        "Ontology(",
        "Ontology:",
        "ontology",
        "ontologyIRI=",
        "versionIRI=",
        "versionIRI",
        "Ontology rdf:about=",
        "versionIRI rdf:resource=",
    ];
    let header = start_of(path, HEADER_BYTES).unwrap_or_default();
    header.match_indices(iri).any(|(at, _)| {
        let before = header[..at].strip_suffix(['<', '"', '\'']).map(str::trim_end);
        let after = header[at + iri.len()..].strip_prefix(['>', '"', '\'']);
        before.zip(after).is_some_and(|(before, after)| {
            let before_first_iri = before.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
            let is_version = before_first_iri.is_some_and(|(rest, _)| rest.trim_end().ends_with(BEFORE[0]));
            is_version
                || BEFORE.iter().any(|start| before.ends_with(start))
                || after.split_whitespace().nth(1).is_some_and(|class| class.starts_with("owl:Ontology"))
        })
    })
}
