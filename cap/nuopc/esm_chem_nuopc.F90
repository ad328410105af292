#define THIS_FILE "esm_chem_nuopc.F90"
#include "return_on_error.h"

!> The NUOPC cap of esm-chem. It learns its fields from Python, and takes the host's geometry.
!>
!> Attributes: ResourceFile, the configuration (default esm_chem.yaml); and read_restart, as UFS sets it.
module esm_chem_nuopc
  use ESMF
  use NUOPC
  use NUOPC_Model, only: ModelSetServices => SetServices, SetVM, NUOPC_ModelGet, label_Advertise, &
                         label_RealizeProvided, label_AcceptTransfer, label_RealizeAccepted, label_DataInitialize, &
                         label_Advance, label_Finalize
  use esm_chem
  use esm_chem_decomposition, only: shares_fields, spread_over_pets
  use esm_chem_geometry, only: columns
  use esm_chem_log, only: log_failure, log_outcome
  use esm_chem_states
  implicit none
  private
  public :: SetServices, SetVM

  !> Kept with each component and not in the module, so that a process can hold several.
  type :: cap_state
    type(esm_chem_instance) :: chemistry
    type(columns), allocatable :: blocks(:)
  end type

  type :: cap_state_pointer
    type(cap_state), pointer :: own => null()
  end type

contains

  subroutine SetServices(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_Info) :: info

    call NUOPC_CompDerive(model, ModelSetServices, rc=rc)
    RETURN_ON_ERROR
    ! NUOPC asks for its own compliance checker under a key that ESMF 8.9 does not read. The generic checker then runs
    ! instead, and wants attributes that NUOPC's fields do not have.
    call ESMF_InfoGetFromHost(model, info, rc=rc)
    RETURN_ON_ERROR
    call ESMF_InfoSet(info, "ESMF_RUNTIME_COMPLIANCEICREGISTER", "NUOPC_Model_ComplianceICR", rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_Advertise, specRoutine=advertise, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_RealizeProvided, specRoutine=drop_unconnected, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_AcceptTransfer, specRoutine=accept_geometry, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_RealizeAccepted, specRoutine=realize, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_DataInitialize, specRoutine=data_initialize, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_Advance, specRoutine=advance, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_CompSpecialize(model, specLabel=label_Finalize, specRoutine=finalize, rc=rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine advertise(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(cap_state_pointer) :: cap
    type(ESMF_State) :: imports, exports
    type(ESMF_VM) :: vm
    character(:), allocatable :: configuration
    integer :: communicator, status

    allocate (cap%own)
    call ESMF_InternalStateAdd(model, label="esm_chem", internalState=cap, rc=rc)
    RETURN_ON_ERROR
    call ESMF_GridCompGet(model, vm=vm, importState=imports, exportState=exports, rc=rc)
    RETURN_ON_ERROR
    call ESMF_VMGet(vm, mpiCommunicator=communicator, rc=rc)
    RETURN_ON_ERROR
    call get_attribute(model, "ResourceFile", "esm_chem.yaml", configuration, rc)
    RETURN_ON_ERROR
    call cap%own%chemistry%create(configuration, communicator, status)
    call log_collective(model, status, rc)
    RETURN_ON_ERROR
    call advertise_fields(cap%own%chemistry, esm_chem_import, imports, rc)
    RETURN_ON_ERROR
    call advertise_fields(cap%own%chemistry, esm_chem_export, exports, rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine drop_unconnected(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_State) :: imports, exports

    call NUOPC_ModelGet(model, importState=imports, exportState=exports, rc=rc)
    RETURN_ON_ERROR
    call remove_unconnected(imports, rc)
    RETURN_ON_ERROR
    call remove_unconnected(exports, rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine accept_geometry(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_State) :: imports, exports

    call NUOPC_ModelGet(model, importState=imports, exportState=exports, rc=rc)
    RETURN_ON_ERROR
    if (shares_fields(imports, rc)) return
    RETURN_ON_ERROR
    if (shares_fields(exports, rc)) return
    RETURN_ON_ERROR
    call spread_over_pets(imports, rc)
    RETURN_ON_ERROR
    call spread_over_pets(exports, rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine realize(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_State) :: imports, exports

    call NUOPC_ModelGet(model, importState=imports, exportState=exports, rc=rc)
    RETURN_ON_ERROR
    call realize_fields(imports, rc)
    RETURN_ON_ERROR
    call realize_fields(exports, rc)
    RETURN_ON_ERROR
  end subroutine

  !> Takes names and shapes only, and waits for no import: in UFS the fields are still zero here.
  subroutine data_initialize(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(cap_state_pointer) :: cap
    type(ESMF_State) :: imports, exports
    type(ESMF_VM) :: vm
    character(:), allocatable :: restart
    integer :: status, failures(1)

    call ESMF_InternalStateGet(model, label="esm_chem", internalState=cap, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_ModelGet(model, importState=imports, exportState=exports, rc=rc)
    RETURN_ON_ERROR
    call bind_geometry(cap%own%chemistry, imports, cap%own%blocks, status)
    if (status == ESMF_SUCCESS) call bind_fields(cap%own%chemistry, esm_chem_import, imports, cap%own%blocks, status)
    if (status == ESMF_SUCCESS) call bind_fields(cap%own%chemistry, esm_chem_export, exports, cap%own%blocks, status)
    ! That can fail on some PETs alone, and the rest must not go on to wait for them.
    call ESMF_GridCompGet(model, vm=vm, rc=rc)
    RETURN_ON_ERROR
    call ESMF_VMAllReduce(vm, [merge(0, 1, status == ESMF_SUCCESS)], failures, 1, ESMF_REDUCE_SUM, rc=rc)
    RETURN_ON_ERROR
    if (failures(1) > 0) then
      call log_failure("the host's fields cannot be used. The log of a PET that failed gives the cause.", rc)
      return
    end if
    call get_attribute(model, "read_restart", "F", restart, rc)
    RETURN_ON_ERROR
    call cap%own%chemistry%set_attribute("read_restart", restart, status)
    call log_outcome(status, rc)
    RETURN_ON_ERROR
    call cap%own%chemistry%initialize(status)
    call log_collective(model, status, rc)
    RETURN_ON_ERROR
    call NUOPC_CompAttributeSet(model, name="InitializeDataComplete", value="true", rc=rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine advance(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(cap_state_pointer) :: cap
    type(ESMF_Clock) :: clock
    type(ESMF_Time) :: now
    type(ESMF_TimeInterval) :: step
    type(ESMF_CalKind_Flag) :: kind
    character(:), allocatable :: calendar
    real(ESMF_KIND_R8) :: second_of_day, seconds
    integer :: year, month, day, status

    call ESMF_InternalStateGet(model, label="esm_chem", internalState=cap, rc=rc)
    RETURN_ON_ERROR
    call NUOPC_ModelGet(model, modelClock=clock, rc=rc)
    RETURN_ON_ERROR
    call ESMF_ClockGet(clock, currTime=now, timeStep=step, calkindflag=kind, rc=rc)
    RETURN_ON_ERROR
    if (kind == ESMF_CALKIND_GREGORIAN) then
      calendar = "proleptic_gregorian"
    else if (kind == ESMF_CALKIND_JULIAN) then
      calendar = "julian"
    else if (kind == ESMF_CALKIND_NOLEAP) then
      calendar = "noleap"
    else if (kind == ESMF_CALKIND_360DAY) then
      calendar = "360_day"
    else
      call log_failure("the clock's calendar must be Gregorian, Julian, no-leap or 360-day, to place the sun.", rc)
      return
    end if
    call ESMF_TimeGet(now, yy=year, mm=month, dd=day, s_r8=second_of_day, rc=rc)
    RETURN_ON_ERROR
    call ESMF_TimeIntervalGet(step, s_r8=seconds, rc=rc)
    RETURN_ON_ERROR
    call cap%own%chemistry%run(year, month, day, second_of_day, calendar, seconds, status)
    call log_collective(model, status, rc)
    RETURN_ON_ERROR
  end subroutine

  subroutine finalize(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(cap_state_pointer) :: cap
    integer :: status

    call ESMF_InternalStateGet(model, label="esm_chem", internalState=cap, rc=rc)
    RETURN_ON_ERROR
    call cap%own%chemistry%finalize(status)
    deallocate (cap%own)
    call log_collective(model, status, rc)
    RETURN_ON_ERROR
  end subroutine

  !> Such a call fails on all PETs together. Let each write its log before the driver aborts the run.
  subroutine log_collective(model, status, rc)
    type(ESMF_GridComp), intent(in) :: model
    integer, intent(in) :: status
    integer, intent(out) :: rc
    type(ESMF_VM) :: vm

    call log_outcome(status, rc)
    if (rc == ESMF_SUCCESS) return
    call ESMF_GridCompGet(model, vm=vm)
    call ESMF_VMBarrier(vm)
  end subroutine

  subroutine get_attribute(model, name, default, text, rc)
    type(ESMF_GridComp), intent(in) :: model
    character(*), intent(in) :: name, default
    character(:), allocatable, intent(out) :: text
    integer, intent(out) :: rc
    character(4096) :: value
    logical :: is_present, is_set

    text = default
    call NUOPC_CompAttributeGet(model, name=name, value=value, isPresent=is_present, isSet=is_set, rc=rc)
    RETURN_ON_ERROR
    if (is_present .and. is_set) text = trim(adjustl(value))
  end subroutine

end module
