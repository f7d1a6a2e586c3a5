package io.grantlog.kernel.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grantlog.kernel.error.Refusal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

  @ParameterizedTest
  @ValueSource(strings = {"", " ana", "ana ", "a/b", "@admins", "a\nb", "a\u200bb", "a\ud800"})
  void anIdThatIsEmptyPaddedReservedOrUnprintableIsRefused(String text) {
    assertThatThrownBy(() -> new Id(text)).isInstanceOf(Refusal.class);
    assertThat(Id.orNull(text)).isNull();
  }

  @Test
  void idsAreComposedCaseSensitiveAndCountedInCharacters() {
    assertThat(new Id("Jose\u0301")).isEqualTo(new Id("José")).isNotEqualTo(new Id("josé"));
    assertThat(Id.orNull("😀".repeat(128))).isNotNull();
    assertThat(Id.orNull("a".repeat(129))).isNull();
    assertThat(Holder.parse("group:a:b")).isEqualTo(Holder.group(new Id("a:b")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", "//", "/a//b", "/a//", "/.", "/a/../b", "/a/./", "/a\0"})
  void aPathThatIsRelativeOrHasAnEmptyOrDotSegmentIsRefused(String text) {
    assertThatThrownBy(() -> new TreePath(text)).hasMessageStartingWith("A path must");
  }

  @ParameterizedTest
  @CsvSource({
    "/Car/a,/Car,true",
    "/Car/,/Car,true",
    "/Car,/,true",
    "/Carpets,/Car,false",
    "/car,/Car,false",
    "/Car%2Fa,/Car,false",
    "/,/Car,false",
    "/e\u0301/...,/é,true"
  })
  void pathsAreComparedByWholeUndecodedSegments(String path, String folder, boolean within) {
    assertThat(new TreePath(path).isAtOrBelow(new TreePath(folder))).isEqualTo(within);
  }

  @Test
  void aPathsLengthIsThatOfTheFormThatIsStored() {
    assertThat(new TreePath("/a".repeat(2048)).depth()).isEqualTo(2048);
    assertThatThrownBy(() -> new TreePath("/a".repeat(2048) + "b")).hasMessageContaining("4096");
    // NFC makes two characters of this one.
    assertThatThrownBy(() -> new TreePath("/" + "\u0958".repeat(3000)))
        .hasMessageContaining("4096");
  }

  @Test
  void aLongRunOfCombiningMarksIsNeverNormalisedAndNamesNothing() {
    String huge = "a" + "\u0301\u0316".repeat(250_000);
    assertThat(Text.nfc(huge)).isSameAs(huge);
    assertThatThrownBy(() -> new TreePath("/" + huge.substring(0, 40)))
        .hasMessageContaining("combining marks");
    assertThat(Id.orNull(huge.substring(0, 40))).isNull();
  }

  @Test
  void onlyPathsInAMovedFolderMove() {
    assertThat(
            Stream.of("/a", "/a/b", "/ab")
                .map(
                    path ->
                        new TreePath(path).moved(new TreePath("/a"), new TreePath("/x/y")).value()))
        .containsExactly("/x/y", "/x/y/b", "/ab");
  }

  @ParameterizedTest
  @CsvSource({
    "a/*,a/b,true",
    "a/*,a/b/c,true",
    "*/*,a,true",
    "a,a,true",
    "a/*,a,false",
    "a/*,a/,false",
    "a/*,ab/c,false",
    "a,a/b,false",
    "a/b,a/*,false"
  })
  void aPatternMatchesBelowItsStemAndTheIndexAgrees(String pattern, String name, boolean matches) {
    assertThat(new Permission(pattern).matches(name)).isEqualTo(matches);
    assertThat(Permission.patternsMatching(name).contains(new Permission(pattern).value()))
        .isEqualTo(matches);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/a", "a/", "a//b", "a*", "*/read", "a/**"})
  void aMalformedPermissionIsRefused(String text) {
    assertThatThrownBy(() -> new Permission(text)).isInstanceOf(Refusal.class);
  }

  @Test
  void aWindowIncludesItsStartAndNotItsEnd() {
    Window morning = new Window(null, NOON);
    Window afternoon = new Window(NOON, NOON.plusSeconds(9));
    assertThat(morning.contains(NOON)).isFalse();
    assertThat(afternoon.contains(NOON)).isTrue();
    assertThat(morning.overlap(afternoon)).isNull();
    assertThat(afternoon.overlap(new Window(null, NOON.plusSeconds(1))))
        .isEqualTo(new Window(NOON, NOON.plusSeconds(1)));
    assertThat(afternoon.covers(Window.ALWAYS)).isFalse();
    assertThatThrownBy(() -> new Window(NOON, NOON)).hasMessageContaining("must be before");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2030-01-01",
        "2030-01-01T12:00:00",
        "2030-02-30T12:00:00Z",
        "9999-12-31T23:00:00-05:00"
      })
  void aTimeMustBeCompleteRealAndReadableAgain(String text) {
    assertThatThrownBy(() -> Times.parse(text)).hasMessageContaining(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000-01-01T00:00:00Z",
        "2028-02-29t23:59:59.5z",
        "2030-01-31T17:00:00.123456789+05:45",
        "2030-01-31T17:00:00.000010-00:30",
        "9999-12-31T23:59:59+18:00"
      })
  void aTimeIsReadAsTheJdkReadsIt(String text) {
    assertThat(Times.parse(text)).isEqualTo(OffsetDateTime.parse(text).toInstant());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2030-02-29T00:00:00Z",
        "2030-01-01T24:00:00Z",
        "2030-01-01T00:00:60Z",
        "2030-01-01T00:00:00+18:01",
        "2030-01-01T00:00:00+01:60"
      })
  void aTimeThatDoesNotExistIsRefused(String text) {
    assertThatThrownBy(() -> Times.parse(text)).hasMessageContaining("no such date or time");
  }
}
