package io.grantlog.kernel.collection;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random edits of each collection, beside the JDK's own. */
class CollectionsTest {
  private record Pair(String key, int value) {}

  /** "Aa" and "BB" have the same hash, so a quarter of these collide whole. */
  private static String randomKey(SplittableRandom random, int range) {
    return random.nextInt(4) > 0
        ? "u" + random.nextInt(range)
        : random.ints(4, 0, 2).mapToObj(bit -> bit == 0 ? "Aa" : "BB").collect(joining());
  }

  /** It grows for a third of the steps, is then emptied, and grows again. */
  private static boolean adds(SplittableRandom random, int step, int steps) {
    return 3 * step / steps != 1 && random.nextInt(5) > 0;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40, 4_000})
  void anOrderedSetAgreesWithATreeSetAndKeepsItsOldVersions(int range) {
    SplittableRandom random = new SplittableRandom(range);
    TreeSet<String> expected = new TreeSet<>();
    OrderedSet<String> set = OrderedSet.empty();
    int steps = 18_000;
    for (int step = 0; step < steps; step++) {
      String key = randomKey(random, range);
      boolean adds = adds(random, step, steps);
      if (3 * step / steps == 1 && !expected.isEmpty()) {
        key = requireNonNullElse(expected.ceiling(key), expected.first());
      }
      OrderedSet<String> old = set;
      set = adds ? set.plus(key) : set.minus(key);
      assertThat(old.contains(key)).isEqualTo(adds ? !expected.add(key) : expected.remove(key));
      assertThat(set.contains(key)).isEqualTo(adds);
      assertThat(set.size()).isEqualTo(expected.size());
      assertThat(set.after(key).limit(40).toList())
          .isEqualTo(expected.tailSet(key, false).stream().limit(40).toList());
      if (step % 500 == 0) {
        assertThat(List.copyOf(set)).isEqualTo(List.copyOf(expected));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40, 4_000})
  void aHashTrieAgreesWithATreeMapAndKeepsItsOldVersions(int range) {
    SplittableRandom random = new SplittableRandom(range);
    TreeMap<String, Pair> expected = new TreeMap<>();
    HashTrie<String, Pair> trie = HashTrie.keyedBy(Pair::key);
    int steps = 18_000;
    for (int step = 0; step < steps; step++) {
      Pair pair = new Pair(randomKey(random, range), step);
      boolean adds = adds(random, step, steps);
      HashTrie<String, Pair> old = trie;
      trie = adds ? trie.plus(pair) : trie.minus(pair.key());
      assertThat(old.get(pair.key()))
          .isEqualTo(adds ? expected.put(pair.key(), pair) : expected.remove(pair.key()));
      assertThat(trie.get(pair.key())).isEqualTo(expected.get(pair.key()));
      if (step % 500 == 0) {
        assertThat(trie.values().sorted(Comparator.comparing(Pair::key)).toList())
            .isEqualTo(List.copyOf(expected.values()));
      }
    }
  }
}
