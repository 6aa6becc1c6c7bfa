# What the scripts for C# share. Source it. Without the .NET SDK the script ends here, with `skip_status` or 0.
# shellcheck shell=bash disable=SC2034
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"
# shellcheck source=bindings/natives.sh
source "$root/bindings/natives.sh"

if [[ -z $(dotnet --list-sdks 2>/dev/null) ]]; then
    [[ ${CI:-} != true ]] || fail "C# needs the .NET SDK, 8 or later, and CI may not skip it"
    echo "Skipped C#: the .NET SDK (8 or later) is not installed, and Debian does not package it."
    exit "${skip_status:-0}"
fi
"$root/scripts/setup" csharp

here=$root/bindings/csharp
# No build server may outlive the script. MSBuild reads the last as a property.
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 MSBUILDDISABLENODEREUSE=1 \
    UseSharedCompilation=false
# The tools run too briefly to gain from profiling themselves.
export DOTNET_TieredPGO=0

# install_nupkg FOLDER: makes the folder a place where projects get Orme from $dist. NuGet keeps a version for ever
# once it has seen it, so Orme goes into a cache of the folder's own, and the user's cache serves only what that lacks.
install_nupkg() {
    require_package "$dist/Orme.$version.nupkg"
    local usual=${NUGET_PACKAGES:-$HOME/.nuget/packages}
    export NUGET_PACKAGES=$1/packages
    quietly dotnet restore "$here/install.proj" --source "$dist" -p:Version="$version" \
        -p:BaseIntermediateOutputPath="$1/install/"
    [[ ! -d $usual ]] || export NUGET_FALLBACK_PACKAGES=$usual
    cp "$here/Directory.Build.props" "$1"
}

# console_project FOLDER SOURCE...: a program that uses the package, named as its folder is.
console_project() {
    mkdir -p "$1"
    cp "${@:2}" "$1"
    cat >"$1/$(basename "$1").csproj" <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
  <ItemGroup><PackageReference Include="Orme" Version="[$version]" /></ItemGroup>
</Project>
END
}

# csharp_program FOLDER SOURCE...: builds the sources against the package, into an executable FOLDER/program.
csharp_program() {
    install_nupkg "$1"
    console_project "$1/Program" "${@:2}"
    quietly dotnet build "$1/Program" -c Release -o "$1/out"
    printf '#!/usr/bin/env bash\nexec dotnet %q "$@"\n' "$1/out/Program.dll" >"$1/program"
    chmod +x "$1/program"
}

# Writes the projects Docs, Frozen and Orme.Tests into the current folder.
write_test_projects() {
    # Each block of the docs becomes a scope of one program, with the using directive that docs/csharp.md shows.
    extract_blocks csharp blocks
    blocks_of docs/guides/service.md csharp >blocks/service.block
    local block directive='^using [A-Za-z.]*;$'
    {
        { echo 'using Orme;' && sed -n "/$directive/p" blocks/*.block; } | sort -u
        for block in blocks/*.block; do
            printf '{\n%s\n}\n' "$(sed "/$directive/d" "$block")"
        done
    } >Docs.cs

    console_project Docs Docs.cs
    console_project Frozen "$root/tests/frozen/csharp/FrozenClient.cs"
    mkdir Orme.Tests
    cp "$here"/Orme.Tests/*.cs{,proj} "$root/tests/frozen/1.0-b4dc8dd/csharp/FrozenClient.cs" Orme.Tests
}
