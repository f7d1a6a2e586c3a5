package io.grantlog.kernel.realm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.grantlog.kernel.value.Holder;
import io.grantlog.kernel.value.Id;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The two maps of the state's own, against the JDK's. */
class TableAndByIdTest {
  /** "Aa" and "BB" have the same hash, so a quarter of these ids collide whole. */
  private static Id randomId(SplittableRandom random) {
    return new Id(
        random.nextInt(4) > 0
            ? "u" + random.nextInt(3_000)
            : random.ints(5, 0, 2).mapToObj(bit -> bit == 0 ? "Aa" : "BB").collect(joining()));
  }

  @Test
  void aTableAgreesWithATreeMapAndKeepsItsOldVersions() {
    SplittableRandom random = new SplittableRandom(1);
    TreeMap<Id, Bundle> expected = new TreeMap<>();
    Table<Bundle> table = Table.empty();
    for (int revision = 0; revision < 5_000; revision++) {
      Id id = randomId(random);
      Table<Bundle> old = table;
      table = table.plus(new Bundle(Holder.role(id), null, false, Rights.NONE, revision));
      assertThat(old.get(id)).isEqualTo(expected.put(id, table.get(id)));
      assertThat(table.get(id).revision()).isEqualTo(revision);
    }
    assertThat(List.copyOf(table.entrySet())).isEqualTo(List.copyOf(expected.entrySet()));
    assertThat(table.after(new Id("u5")).toList())
        .isEqualTo(List.copyOf(expected.tailMap(new Id("u5"), false).values()));
  }

  @Test
  void byIdAgreesWithATreeMap() {
    SplittableRandom random = new SplittableRandom(2);
    TreeMap<Id, Integer> expected = new TreeMap<>();
    ById<Integer> map = ById.empty();
    for (int step = 0; step < 2_000; step++) {
      Id id = new Id("g" + random.nextInt(step < 1_000 ? 12 : 60));
      Integer value = random.nextBoolean() ? step : null;
      assertThat(map.get(id)).isEqualTo(expected.get(id));
      map = map.with(id, value);
      expected.compute(id, (key, old) -> value);
      assertThat(List.copyOf(map.entrySet())).isEqualTo(List.copyOf(expected.entrySet()));
    }
  }
}
