# Builds the image that `aed flash` deploys. The nanoFramework build components run on Windows only.
name: firmware

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  image:
    runs-on: windows-2022
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: nanoframework/nanobuild@v1
        with:
          gitHubAuth: ${{ secrets.GITHUB_TOKEN }}
      - uses: microsoft/setup-msbuild@v2
      - uses: nuget/setup-nuget@v2

      - name: Restore the firmware's packages
        run: nuget restore firmware/packages.config -PackagesDirectory firmware/packages
      - name: Build the firmware
        run: msbuild firmware/AedFirmware.nfproj -p:Configuration=Release
      - uses: actions/upload-artifact@v4
        with:
          name: firmware-image
          path: firmware/bin/Release/AedFirmware.bin
          if-no-files-found: error

      - name: Restore the tests' packages
        working-directory: tests/Aed.Firmware.NanoTests
        run: nuget restore packages.config -PackagesDirectory packages
      - name: Build the on-device tests
        working-directory: tests/Aed.Firmware.NanoTests
        run: msbuild NFUnitTest.nfproj -p:Configuration=Release
