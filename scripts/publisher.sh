# Who publishes the packages, and where. Source it after scripts/common.sh. Each setting may be left out:
#   ORME_URL         the project's web page
#   ORME_SCM         the address from which git clones the repository
#   ORME_MAINTAINER  a person, as in: Name <address>
# shellcheck shell=bash disable=SC2034

# The settings go into XML, R and sed as they are, so they may hold no character that is special there. An ampersand
# or a quote in an address can be written with a percent sign.
for setting in ORME_URL ORME_SCM; do
    [[ ${!setting-} =~ ^([a-z+]+://[[:alnum:]._~:/@%+=?#-]+)?$ ]] ||
        fail "$setting is \"${!setting}\", but must be an address that starts with its scheme, such as https://"
done
maintainer_name=
maintainer_address=
if [[ -n ${ORME_MAINTAINER-} ]]; then
    setting='^([^<>&"\|,[:cntrl:]]+) <([[:alnum:]._%+-]+@[[:alnum:].-]+\.[[:alpha:]]+)>$'
    [[ $ORME_MAINTAINER =~ $setting ]] || fail "ORME_MAINTAINER is \"$ORME_MAINTAINER\", but must be: Name <address>"
    maintainer_name=${BASH_REMATCH[1]}
    maintainer_address=${BASH_REMATCH[2]}
fi

# fill_pom TEMPLATE: prints it with the version and the settings. A line whose setting is not given is left out.
fill_pom() {
    local script=(-e "s|@VERSION@|$version|") pair
    for pair in "URL=${ORME_URL-}" "SCM=${ORME_SCM-}" "NAME=$maintainer_name" "ADDRESS=$maintainer_address"; do
        if [[ -n ${pair#*=} ]]; then script+=(-e "s|@${pair%%=*}@|${pair#*=}|g"); else script+=(-e "/@${pair%%=*}@/d"); fi
    done
    sed "${script[@]}" "$1"
}

# name_r_maintainer DESCRIPTION: R needs a maintainer, so without the setting the file keeps its placeholder.
name_r_maintainer() {
    [[ -n $maintainer_name ]] || return 0
    local authors='person("The orme authors", role = c("aut", "cph"))'
    local maintainer="person(\"$maintainer_name\", role = \"cre\", email = \"$maintainer_address\")"
    sed -i "s|^Authors@R: .*|Authors@R: c($authors, $maintainer)|" "$1"
}
