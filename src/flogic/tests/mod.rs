mod naive;
mod orders;
