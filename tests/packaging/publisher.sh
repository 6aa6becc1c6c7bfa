#!/usr/bin/env bash
# The release's settings reach the POM and the R package, and nothing stands in for one that is not given.
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"
make_work_folder
cd "$work"
unset ORME_URL ORME_SCM ORME_MAINTAINER

write_files() (
    # shellcheck source=scripts/publisher.sh
    source "$root/scripts/publisher.sh"
    fill_pom "$root/bindings/java/pom.xml.in" >pom.xml
    cp "$root/bindings/r/orme/DESCRIPTION" .
    name_r_maintainer DESCRIPTION
)
has() { grep -qF -- "$2" "$1" || fail "$1 lacks $2"; }

write_files
has pom.xml "<version>$version</version>"
! grep -E '@|<(url|scm|developers)>' pom.xml || fail "the POM names a publisher that was not given"

ORME_URL=https://example.org/orme ORME_SCM=https://example.org/orme.git ORME_MAINTAINER='A Name <a@example.org>' write_files
has pom.xml '<url>https://example.org/orme</url>'
has pom.xml '<connection>scm:git:https://example.org/orme.git</connection>'
has pom.xml '<name>A Name</name><email>a@example.org</email>'
has DESCRIPTION 'person("A Name", role = "cre", email = "a@example.org")'
! grep -F .invalid DESCRIPTION || fail "the placeholder is still there"

! ORME_MAINTAINER='A Name' write_files 2>err || fail "a maintainer needs an address"
has err 'Name <address>'
! ORME_URL=example.org write_files 2>err || fail "an address needs a scheme"
has err ORME_URL
