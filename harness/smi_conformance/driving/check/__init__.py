"""`check`: whether the profile, the payloads and the bench fit the device. It gives no verdict on the device."""
