//! A user of each role, with passwords that are made for this one store.

use dohovir_domain::ContractId;
use dohovir_office::access::register::Register;
use dohovir_office::access::role::Role;
use dohovir_office::access::secret;
use dohovir_office::access::user::Profile;
use dohovir_office::{Failure, Office};
use schemars::JsonSchema;
use serde::Serialize;

use super::cast::GREENHOUSE;

#[derive(Serialize, JsonSchema)]
pub struct DemoUser {
    #[serde(rename = "user")]
    pub name: String,
    pub role: Role,
    pub contract: Option<ContractId>,
    pub password: String,
}

/// In a database that keeps its demo, the users that it has get new passwords.
pub fn add_users(office: &Office) -> Result<Vec<DemoUser>, Failure> {
    let register = Register::of(office);
    let add = |role: Role| {
        let (name, password) = (role.to_string(), secret::new_password()?);
        let contract: Option<ContractId> = (role == Role::Consumer).then(|| GREENHOUSE.contract.parse()).transpose()?;
        let profile = Profile { name: name.clone(), role, code: None, contracts: contract.iter().cloned().collect() };
        match register.find(&name)? {
            Some(_) => register.set_password(&name, &password).map(drop)?,
            None => register.add(profile, &password)?,
        }
        Ok(DemoUser { name, role, contract, password })
    };
    [Role::Operator, Role::Auditor, Role::Consumer].into_iter().map(add).collect()
}
