# What the scripts for Java share. Source it.
# shellcheck shell=bash disable=SC2034
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"
# shellcheck source=bindings/natives.sh
source "$root/bindings/natives.sh"
"$root/scripts/setup" java

here=$root/bindings/java
strict_javac=(javac -J-XX:TieredStopAtLevel=1 --release 17 -encoding UTF-8 -Xlint:all -Werror)

debian_jars() { printf '/usr/share/java/%s.jar\n' "$@" | paste -sd :; }
junit=$(debian_jars junit-jupiter-{api,params} junit-platform-commons apiguardian-api opentest4j)
junit_runner=$(debian_jars junit-jupiter-engine junit-platform-{console,engine,launcher,reporting} picocli \
    univocity-parsers opentest4j-reporting-{events,schema})
junit_console=(org.junit.platform.console.ConsoleLauncher --scan-classpath classes --disable-banner --details summary
    --fail-if-no-tests)

# install_jar FOLDER: copies the jar from $dist, and sets `jar` to the copy.
install_jar() {
    jar=$1/orme.jar
    require_package "$dist/orme-$version.jar"
    cp "$dist/orme-$version.jar" "$jar"
}

# java_program FOLDER CLASS SOURCE...: builds the sources against the jar, into an executable FOLDER/program.
java_program() {
    install_jar "$1"
    "${strict_javac[@]}" -cp "$jar" -d "$1/classes" "${@:3}"
    printf '#!/usr/bin/env bash\nexec java -cp %q %q "$@"\n' "$jar:$1/classes" "$2" >"$1/program"
    chmod +x "$1/program"
}

# class_of_blocks NAME BLOCK...: a program that runs each block of the docs, with the imports that docs/java.md names.
class_of_blocks() {
    local block
    printf 'import %s.*;\n' java.nio java.nio.file java.time java.util org.orme
    sed -n '/^import /p' "${@:2}"
    echo "public class $1 { public static void main(String[] arguments) throws Exception {"
    for block in "${@:2}"; do
        printf '{\n%s\n}\n' "$(sed '/^import /d' "$block")"
    done
    echo '}}'
}

# Compiles the tests, the frozen clients, and the classes Docs and ServiceGuide against $jar, into ./classes.
compile_tests() {
    extract_blocks java blocks
    class_of_blocks Docs blocks/*.block >Docs.java
    blocks_of docs/guides/service.md java >service.block
    class_of_blocks ServiceGuide service.block >ServiceGuide.java

    "${strict_javac[@]}" -cp "$jar:$junit" -d classes Docs.java ServiceGuide.java \
        "$here"/src/test/java/org/orme/*.java "$root"/tests/frozen/{,*/}java/*.java
}
