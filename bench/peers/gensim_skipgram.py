"""WALKS OUTPUT DIMENSIONS WINDOW NEGATIVES THREADS: one pass of skip-gram; prints the tokens per second.

It reads the walks by corpus_file, which is gensim's fastest way. Counting the vocabulary is not timed.
"""

import importlib
import json
import sys
import time
from typing import Any

# By name, as the type checker runs without this package.
models: Any = importlib.import_module("gensim.models")


def main(walks: str, output: str, *numbers: str) -> None:
    dimensions, window, negatives, threads = map(int, numbers)
    model = models.Word2Vec(
        sg=1,
        vector_size=dimensions,
        window=window,
        negative=negatives,
        workers=threads,
        sample=0,
        min_count=1,
    )
    model.build_vocab(corpus_file=walks)
    start = time.perf_counter()
    tokens, _ = model.train(corpus_file=walks, total_words=model.corpus_total_words, epochs=1)
    rate = tokens / (time.perf_counter() - start)
    model.wv.save_word2vec_format(output)
    print(json.dumps({"tokens_per_second": rate}))


if __name__ == "__main__":
    main(*sys.argv[1:])
