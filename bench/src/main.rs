//! The parts of the benchmark that Python is too slow for. `bench/run` calls them, and each prints one JSON value.

mod clients;
mod kernel;
mod volumes;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let answer = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["kernel", prices, readings, plans] => kernel::measure(prices, readings, plans)?,
        ["clients", address, count, requests] => clients::measure(address, count.parse()?, requests)?,
        ["volumes", path, contracts, prices, spread, order] => {
            volumes::write(path, contracts, prices, spread.parse()?, order == "shuffled")?
        }
        _ => return Err("this is a part of the benchmark: run bench/run".into()),
    };
    println!("{answer}");
    Ok(())
}
