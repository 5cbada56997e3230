@Eu.Gen-SMI.80 @basic
Feature: Eu.Gen-SMI.80 MDM_INTERACTION_FOR_ITEM_i to PRELOADING
  A preload starts with PreloadFile.Open in bl4r4, and with an event of its own in bl4r3.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-80-start: The device starts a preload that the MDM asks for
    Given the device is in maintenance and the MDM is connected
    When the MDM starts to preload the item
    Then the item's PreloadState becomes "Preloading"

  @also-later @also-asynchronous
  Scenario: SMI-80-after-abort: An aborted preload can be started again
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    When the MDM starts to preload the item
    Then the item's PreloadState becomes "Preloading"

  @bl4r3 @also-later @also-asynchronous
  Scenario: SMI-80-open-alone: Opening the file alone does not start a preload
    Given the device is in maintenance and the MDM is connected
    And the MDM has noted what the device shows
    When the MDM only opens the item's PreloadFile
    Then nothing changes

  @last-item @thorough-later
  Scenario Outline: SMI-80-not-in-<case>: Starting a preload changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM starts to preload the item
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | none       | NO_SMI_CONNECTION          |
      | dialling   | ESTABLISH_SMI_CONNECTION   |
      | connected  | SMI_CONNECTION_ESTABLISHED |
      | activating | ACTIVATING                 |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | preloading | PRELOADING                 |
