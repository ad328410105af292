#include "check.h"

!> A NUOPC driver of the example atmosphere and esm-chem. It reads the same esmxRun.yaml as ESMX does.
module example_driver
  use ESMF
  use NUOPC
  use NUOPC_Driver, DriverSetServices => SetServices
  use esm_chem_nuopc, only: ChemistrySetServices => SetServices, ChemistrySetVM => SetVM
  use example_atmosphere, only: AtmosphereSetServices => SetServices, AtmosphereSetVM => SetVM
  implicit none
  private
  public :: SetServices

contains

  subroutine SetServices(driver, rc)
    type(ESMF_GridComp) :: driver
    integer, intent(out) :: rc

    call NUOPC_CompDerive(driver, DriverSetServices, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(driver, specLabel=label_SetModelServices, specRoutine=add_components, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(driver, specLabel=label_SetRunSequence, specRoutine=set_run_sequence, rc=rc)
    CHECK
  end subroutine

  subroutine add_components(driver, rc)
    type(ESMF_GridComp) :: driver
    integer, intent(out) :: rc
    type(ESMF_HConfig) :: settings, own
    type(ESMF_GridComp) :: child
    integer, allocatable :: pets(:)

    call ESMF_GridCompGet(driver, hconfig=settings, rc=rc)
    CHECK

    call read_component(settings, "ATM", own, pets, rc)
    CHECK
    call NUOPC_DriverAddComp(driver, "ATM", AtmosphereSetServices, AtmosphereSetVM, petList=pets, comp=child, rc=rc)
    CHECK
    call NUOPC_CompAttributeIngest(child, own, rc=rc)
    CHECK

    call read_component(settings, "CHM", own, pets, rc)
    CHECK
    call NUOPC_DriverAddComp(driver, "CHM", ChemistrySetServices, ChemistrySetVM, petList=pets, comp=child, rc=rc)
    CHECK
    call NUOPC_CompAttributeIngest(child, own, rc=rc)
    CHECK
  end subroutine

  !> `pets` stays unallocated, which means all, if the component has no petList.
  subroutine read_component(settings, label, attributes, pets, rc)
    type(ESMF_HConfig), intent(in) :: settings
    character(*), intent(in) :: label
    type(ESMF_HConfig), intent(out) :: attributes
    integer, allocatable, intent(out) :: pets(:)
    integer, intent(out) :: rc
    type(ESMF_HConfig) :: section

    section = ESMF_HConfigCreateAt(settings, keyString=label, rc=rc)
    CHECK
    attributes = ESMF_HConfigCreateAt(section, keyString="attributes", rc=rc)
    CHECK
    if (ESMF_HConfigIsDefined(section, keyString="petList")) pets = ESMF_HConfigAsI4Seq(section, keyString="petList", rc=rc)
  end subroutine

  subroutine set_run_sequence(driver, rc)
    type(ESMF_GridComp) :: driver
    integer, intent(out) :: rc
    type(ESMF_HConfig) :: settings, sequence

    call ESMF_GridCompGet(driver, hconfig=settings, rc=rc)
    CHECK
    settings = ESMF_HConfigCreateAt(settings, keyString="ESMX", rc=rc)
    CHECK
    settings = ESMF_HConfigCreateAt(settings, keyString="Driver", rc=rc)
    CHECK
    sequence = ESMF_HConfigCreateAt(settings, keyString="runSequence", rc=rc)
    CHECK
    call NUOPC_DriverIngestRunSequence(driver, sequence, autoAddConnectors=.true., rc=rc)
  end subroutine

end module

program example_host
  use ESMF
  use example_driver, only: SetServices
  implicit none
  type(ESMF_HConfig) :: settings, application
  type(ESMF_GridComp) :: driver
  type(ESMF_Clock) :: clock
  type(ESMF_Time) :: first, last
  integer :: rc, own_rc

  own_rc = ESMF_SUCCESS
  call ESMF_Initialize(configFilename="esmxRun.yaml", configKey=["ESMX", "App "], hconfig=settings, &
                       defaultDefaultCalKind=ESMF_CALKIND_GREGORIAN, rc=rc)
  call stop_on_error()
  application = ESMF_HConfigCreateAt(settings, keyString="ESMX", rc=rc)
  call stop_on_error()
  application = ESMF_HConfigCreateAt(application, keyString="App", rc=rc)
  call stop_on_error()
  call ESMF_TimeSet(first, ESMF_HConfigAsString(application, keyString="startTime"), rc=rc)
  call stop_on_error()
  call ESMF_TimeSet(last, ESMF_HConfigAsString(application, keyString="stopTime"), rc=rc)
  call stop_on_error()
  clock = ESMF_ClockCreate(last - first, first, stopTime=last, rc=rc)
  call stop_on_error()
  driver = ESMF_GridCompCreate(name="driver", hconfig=settings, clock=clock, rc=rc)
  call stop_on_error()
  call ESMF_GridCompSetServices(driver, SetServices, userRc=own_rc, rc=rc)
  call stop_on_error()
  call ESMF_GridCompInitialize(driver, userRc=own_rc, rc=rc)
  call stop_on_error()
  call ESMF_GridCompRun(driver, userRc=own_rc, rc=rc)
  call stop_on_error()
  call ESMF_GridCompFinalize(driver, userRc=own_rc, rc=rc)
  call stop_on_error()
  call ESMF_Finalize()

contains

  subroutine stop_on_error()
    if (rc /= ESMF_SUCCESS .or. own_rc /= ESMF_SUCCESS) call ESMF_Finalize(endflag=ESMF_END_ABORT)
  end subroutine

end program
