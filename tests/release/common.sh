# shellcheck shell=bash
# Sourced by the tests beside it and in tests/hosts, which then work in an empty folder outside the checkout.

checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
trap 'exit 1' INT TERM
cd "$dir" || exit
export OMPI_MCA_orte_tmpdir_base=$dir # launchers that share a session folder race to create and remove it

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*" >&2
    exit 77
}

# expect WHAT FOUND EXPECTED
expect() { [[ $2 == "$3" ]] || fail "$1 is '$2', not '$3'"; }

# code_of LANGUAGE PAGE: the page's fenced blocks in that language.
code_of() { awk -v fence='```'"$1" '/^```/ { on = $0 == fence; next } on' "$checkout/docs/$2.md"; }

# Two families of four genomes, a1 to a4 and b1 to b4. A short read is named after the genome that it is from.
# The long reads tile the first 29,500 bases of a1.
write_genomes() {
    mkdir genomes
    awk 'function base() { return substr("ACGT", 1 + int(4 * rand()), 1) }
    BEGIN {
        srand(1)
        for (genome = 0; genome < 8; genome++) {
            if (genome % 4 == 0) for (bases = ""; length(bases) < 30000;) bases = bases base()
            for (i = 0; i < 300; i++) {
                at = int(30000 * rand())
                bases = substr(bases, 1, at) base() substr(bases, at + 2)
            }
            name = (genome < 4 ? "a" : "b") (1 + genome % 4)
            print ">" name "\n" bases >("genomes/" name ".fa")
            print ">" name "\n" substr(bases, 500, 1000) >"reads.fa"
            for (at = 1; genome == 0 && at < 22000; at += 500) print ">" at "\n" substr(bases, at, 8000) >"long.fa"
        }
    }'
}

# Six lineages of ten isolates that descend from a reference. A SNP at its base 12,001 makes some of each resistant.
write_isolates() {
    mkdir isolates
    awk 'function base() { return substr("ACGT", 1 + int(4 * rand()), 1) }
    function with(bases, at, letter) { return substr(bases, 1, at) letter substr(bases, at + 2) }
    function mutated(bases, changes, at) {
        while (changes-- > 0) if ((at = int(20000 * rand())) < 11900 || at > 12100) bases = with(bases, at, base())
        return bases
    }
    BEGIN {
        srand(2)
        while (length(reference) < 20000) reference = reference base()
        print ">chromosome\n" (reference = with(reference, 12000, "C")) >"reference.fa"
        for (isolate = 0; isolate < 60; isolate++) {
            if (isolate % 10 == 0) lineage = mutated(reference, 100)
            resistant = isolate % 3 == 0
            print ">contig\n" with(mutated(lineage, 10), 12000, resistant ? "T" : "C") >("isolates/i" isolate ".fa")
            print "i" isolate "\t" (resistant != (isolate % 29 == 7) ? "R" : "S") >"resistance.tsv"
        }
    }'
}

# Builds on two ranks and queries, with the chromawalk that is named.
expect_main_job() {
    write_genomes
    mpirun -n 2 "$1" build genomes/*.fa -o index.h5 --quiet
    "$1" query index.h5 reads.fa --min-fraction 1 -o hits.tsv --quiet
    expect "the number of reads found whole in their genome" "$(awk '$1 == $2 && $3 == 970' hits.tsv | wc -l)" 8
}
