!> Passing the component's messages to the ESMF log.
module esm_chem_log
  use, intrinsic :: iso_fortran_env, only: error_unit
  use ESMF
  use esm_chem, only: esm_chem_message, esm_chem_success
  implicit none
  private
  public :: log_outcome, log_failure

contains

  !> Log what the last call into the component said, and turn its status into an ESMF return code.
  subroutine log_outcome(status, rc)
    integer, intent(in) :: status
    integer, intent(out) :: rc

    if (status == esm_chem_success) then
      call log_lines(esm_chem_message(), ESMF_LOGMSG_INFO)
      rc = ESMF_SUCCESS
    else
      call log_failure(esm_chem_message(), rc)
    end if
  end subroutine

  subroutine log_failure(text, rc)
    character(*), intent(in) :: text
    integer, intent(out) :: rc
    type(ESMF_VM) :: vm
    integer :: pet

    call log_lines(text, ESMF_LOGMSG_ERROR)
    ! Flushed and printed, since a driver may abort before its logs are written, or keep none.
    call ESMF_LogFlush()
    call ESMF_VMGetCurrent(vm)
    call ESMF_VMGet(vm, localPet=pet)
    if (pet == 0) write (error_unit, "(2a)") "esm-chem: error: ", text
    flush (error_unit)
    rc = ESMF_RC_NOT_VALID
  end subroutine

  subroutine log_lines(text, kind)
    character(*), intent(in) :: text
    type(ESMF_LogMsg_Flag), intent(in) :: kind
    integer :: first, length

    first = 1
    do while (first <= len(text))
      length = index(text(first:)//new_line("a"), new_line("a")) - 1
      call ESMF_LogWrite("esm-chem: "//text(first:first + length - 1), kind)
      first = first + length + 1
    end do
  end subroutine

end module
