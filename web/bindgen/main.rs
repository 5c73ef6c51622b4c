//! `bindgen MODULE FOLDER` does what the `wasm-bindgen` command would, and builds far sooner.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .demangle(false)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
