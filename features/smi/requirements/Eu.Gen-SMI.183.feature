@Eu.Gen-SMI.183 @basic
Feature: Eu.Gen-SMI.183 No activation after a failed check
  The device may refuse the activation or let it come to nothing. It is judged by the outcome, in this
  update and the next (reading R3). Each scenario begins by noting which data runs. Without the bench
  action "fingerprint" it is taken twice, so that no one version can hide the rejected data.

  @each-item @two-versions
  Scenario Outline: SMI-183-<kind>: The item does not make <kind> data current
    Given the device is in maintenance and the MDM is connected
    And the MDM preloads the item with a <kind> payload
    And verification is over
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion
    Given the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the item does not run the rejected data

    Examples:
      | kind      |
      | truncated |
      | empty     |

    @also-later @quick
    Examples:
      | kind    |
      | damaged |
      | forged  |

  @each-item @two-versions @also-later
  Scenario Outline: SMI-183-<kind>-after-good: The item does not let <kind> data take the place of good data that waits
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM preloads the item with a <kind> payload
    And verification is over
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion
    Given the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the item does not run the rejected data

    Examples:
      | kind    |
      | damaged |
      | forged  |

  @each-item @two-versions @preloading
  Scenario Outline: SMI-183-<kind>-asynchronous: The item does not make <kind> data from an asynchronous preload current
    Given the device is in an asynchronous preload and the MDM is connected
    And the item is preloaded
    And the MDM preloads the item with a <kind> payload
    And verification is over
    And the device is in maintenance and the MDM is connected
    When the MDM tries to activate the item, and waits for the outcome
    Then the item does not run the rejected data

    Examples:
      | kind   |
      | forged |

    @also-later
    Examples:
      | kind    |
      | damaged |

  @each-item @two-versions @also-later
  Scenario: SMI-183-aborted: The item does not make half a file current after its transfer was aborted
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion
    Given the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the item does not run the rejected data

  @each-kind @two-versions
  Scenario: SMI-183-half-written: The item does not make a file current that a closed session left half written (reading R4)
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And the MDM closes its session
    And the MDM connects and subscribes
    And the MDM sends RegistrationsReady
    And the MDM sends AbortUpdateProcess
    And the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the item does not run the rejected data

  @two-versions-of-each-item @last-item
  Scenario Outline: SMI-183-<case>: The item does not make <kind> data, or half a file, current after <event>
    Given the device is in maintenance and the MDM is connected
    And the MDM preloads each item with a <kind> payload
    And verification of each item is over
    And the MDM tries to activate each item, and waits for the outcome
    And a new update has begun for each item
    And each item is preloaded
    And the MDM preloads each item with a <kind> payload
    And verification of each item is over
    And the item is <which>
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And <restart>
    And a new update has begun for each item
    When the MDM tries to activate each item, and waits for the outcome
    Then each item does not run the rejected data

    Examples:
      | case              | kind    | event         | restart                       | which                    |
      | damaged-reset     | damaged | a local reset | the device is reset           | one that needs no reboot |
      | forged-reset      | forged  | a local reset | the device is reset           | the last one             |
      | damaged-power-cut | damaged | a power cut   | the power is cut and restored | the last one             |
      | forged-power-cut  | forged  | a power cut   | the power is cut and restored | one that needs no reboot |
